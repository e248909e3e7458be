// Prints the seconds that OWLAPI takes to load an OBO file and ELK to classify it. The JVM is new,
// as it is for a run of ROBOT, but its start is not timed. OWLAPI's warnings go to standard error.
//
// usage: java -cp JARS Classify.java ONTOLOGY

import java.io.File;
import org.semanticweb.elk.owlapi.ElkReasonerFactory;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.formats.OBODocumentFormat;
import org.semanticweb.owlapi.io.FileDocumentSource;
import org.semanticweb.owlapi.reasoner.InferenceType;

class Classify {
    public static void main(String[] arguments) throws Exception {
        long started = System.nanoTime();
        var source = new FileDocumentSource(new File(arguments[0]), new OBODocumentFormat());
        var ontology = OWLManager.createOWLOntologyManager().loadOntologyFromOntologyDocument(source);
        new ElkReasonerFactory().createReasoner(ontology).precomputeInferences(InferenceType.CLASS_HIERARCHY);
        System.out.println((System.nanoTime() - started) / 1e9);
        System.exit(0);
    }
}
