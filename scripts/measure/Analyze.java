// Times FeatureIDE's analysis of UVL models, with an explanation of each finding. Reading is not timed.
// The JVM is warmed up on the first model. Prints the seconds, and stops at the cut-off.
//
// usage: java -cp JARS Analyze.java WARM-UP MODEL SECONDS

import de.ovgu.featureide.fm.core.FeatureModelAnalyzer;
import de.ovgu.featureide.fm.core.base.IFeatureModel;
import de.ovgu.featureide.fm.core.init.FMCoreLibrary;
import de.ovgu.featureide.fm.core.init.LibraryManager;
import de.ovgu.featureide.fm.core.io.manager.FeatureModelManager;
import java.nio.file.Path;
import java.util.Objects;

class Analyze {
    static final long WARM_UP_NANOSECONDS = 3_000_000_000L;

    static void analyze(IFeatureModel model) {
        var analyzer = new FeatureModelAnalyzer(model);
        analyzer.getDeadFeatures(null).forEach(analyzer::getDeadFeatureExplanation);
        analyzer.getFalseOptionalFeatures(null).forEach(analyzer::getFalseOptionalFeatureExplanation);
        analyzer.getRedundantConstraints(null).forEach(analyzer::getRedundantConstraintExplanation);
    }

    static IFeatureModel load(String path) {
        return Objects.requireNonNull(FeatureModelManager.load(Path.of(path)), path);
    }

    public static void main(String[] arguments) throws Exception {
        LibraryManager.registerLibrary(FMCoreLibrary.getInstance());
        IFeatureModel first = load(arguments[0]), model = load(arguments[1]);
        for (long start = System.nanoTime(); System.nanoTime() - start < WARM_UP_NANOSECONDS; ) {
            analyze(first);
        }
        Thread analysis = new Thread(() -> analyze(model));
        analysis.setDaemon(true);
        analysis.setUncaughtExceptionHandler((thread, error) -> {
            error.printStackTrace();
            System.exit(1);
        });
        long started = System.nanoTime();
        analysis.start();
        analysis.join(1000 * Long.parseLong(arguments[2]));
        System.out.println((System.nanoTime() - started) / 1e9);
        System.exit(0);
    }
}
