//! The shell scripts that users copy.

use crate::scratch::{Outcome, PROJECT, Scratch};

fn script(scratch: &Scratch, line: &str) -> Outcome {
    scratch.sh(&format!("'{PROJECT}'/scripts/{line}"))
}

/// `f.horn`, an equivalent `copy.horn`, and a `weaker.horn` that lacks some late clauses of both.
fn formulae(n: u32) -> Scratch {
    let scratch = Scratch::with_family("exponential", n);
    scratch.write("weaker.horn", scratch.read("copy.horn").replace("y1 -> z1_", "y1 -> y1"));
    scratch
}

#[test]
fn the_pipeline_answers_as_equiv_does() {
    let scratch = formulae(4);
    script(&scratch, "common-equivalent.sh f.horn copy.horn").ok().prints("equivalent\n");
    for pair in ["f.horn weaker.horn", "weaker.horn f.horn"] {
        assert!(
            script(&scratch, &format!("common-equivalent.sh {pair}"))
                .exits(1)
                .stdout
                .starts_with("not equivalent\n")
        );
    }
    script(&scratch, "common-equivalent.sh f.horn missing.horn").refuses("missing.horn");
    script(&scratch, "common-equivalent.sh <(echo 'a -> a; b -> b') <(echo 'a -> b')").exits(1);
    script(scratch.write("book", "AB -> C\nC -> D"), "common-equivalent.sh book book").ok();
}

/// A stand-in for the binary that does `fault` in place of shard 2 of 3.
fn with_faulty_shard(scratch: &Scratch, fault: &str, line: &str) -> Outcome {
    scratch.write(
        "faulty",
        format!("#!/bin/sh\ncase \"$*\" in *2/3*) {fault};; esac\nexec hornfork \"$@\"\n"),
    );
    scratch.sh(&format!("chmod +x faulty; HORNFORK=$PWD/faulty '{PROJECT}'/scripts/{line}"))
}

fn shards_of_different_jobs_are_refused(scratch: &Scratch, runner: &str) {
    scratch.sh("mkdir stale && cp f.* stale && cp weaker.horn stale/copy.horn && echo 'w -> x1' >> stale/f.horn").ok();
    let faults = [
        ("export HORNFORK_ENGINE=set", "another job"),
        ("exec hornfork \"$@\" --no-prune", "another job"),
        ("hornfork \"$@\" | sed '1s/hornfork [^ ]*/hornfork 0.0.1/'; exit", "another job"),
        ("hornfork \"$@\" | tail -n +2; exit", "does not say which job"),
        ("cd stale", "other inputs"),
    ];
    for (fault, message) in faults {
        for command in ["forget f.horn --keep-file f.keep", "equiv f.horn copy.horn"] {
            with_faulty_shard(scratch, fault, &format!("{runner} 3 {command}")).refuses(message);
        }
    }
    for output in ["-qo out", "-qqoout", "--output=out"] {
        script(scratch, &format!("{runner} 2 forget f.horn --keep-file f.keep {output}"))
            .exits(2)
            .prints("");
        assert!(!scratch.path("out").exists());
    }
}

fn shards_are_merged_and_never_trusted_blindly(runner: &str) {
    let scratch = formulae(6);
    let whole = scratch.sh("hornfork forget f.horn --keep-file f.keep").ok().stdout;
    script(&scratch, &format!("{runner} 3 forget f.horn --keep-file f.keep")).ok().prints(&whole);
    script(&scratch, &format!("{runner} 3 equiv f.horn copy.horn")).ok().prints("equivalent\n");
    assert!(
        script(&scratch, &format!("{runner} 3 equiv f.horn weaker.horn"))
            .exits(1)
            .stdout
            .starts_with("not equivalent\n")
    );
    for fault in ["kill -KILL $$", "exit 0", "exit 1", "exit 2"] {
        with_faulty_shard(&scratch, fault, &format!("{runner} 3 equiv f.horn copy.horn"))
            .refuses("shard");
    }
    with_faulty_shard(
        &scratch,
        "kill -KILL $$",
        &format!("{runner} 3 forget f.horn --keep-file f.keep"),
    )
    .refuses("shard");
    shards_of_different_jobs_are_refused(&scratch, runner);
    script(&scratch, &format!("{runner} 3 equiv f.horn copy.horn --max-clauses 2"))
        .gives_up("shard");
    script(&scratch, &format!("{runner} 3 equiv f.horn <(cat weaker.horn)"))
        .refuses("regular file");
    script(&scratch, &format!("{runner} 3 forget f.horn --keep typo")).refuses("unknown variable");
    // The second half has a counterexample at once, and the first would never end.
    script(&formulae(40), &format!("{runner} 2 equiv f.horn weaker.horn")).exits(1);
}

#[test]
#[ignore = "needs GNU parallel"]
fn shards_run_through_gnu_parallel() {
    shards_are_merged_and_never_trusted_blindly("shards-parallel.sh --jobs 2");
}

#[test]
#[ignore = "needs a Slurm cluster"]
fn shards_run_through_slurm() {
    shards_are_merged_and_never_trusted_blindly("shards-slurm.sh");
}

#[test]
fn a_receipt_depends_on_the_job_and_not_on_where_its_files_are() {
    let scratch = formulae(2);
    let receipt = |arguments: &str| {
        scratch.sh(&format!("hornfork {arguments} --shard 2/2 --receipt | head -n 1")).stdout
    };
    let forget = "forget f.horn --keep-file f.keep";
    assert_eq!(
        receipt(forget),
        receipt("forget --keep-file f.keep --engine backtrack -q < f.horn")
    );
    let jobs = [
        forget,
        &format!("{forget} --keep z1"),
        &format!("{forget} --paper"),
        &format!("{forget} --engine set"),
        "forget weaker.horn --keep-file f.keep",
        "equiv f.horn copy.horn",
        "equiv copy.horn f.horn",
        "equiv f.horn weaker.horn",
        "equiv f.horn copy.horn --forget w",
    ];
    let receipts = std::collections::BTreeSet::from(jobs.map(receipt));
    assert!(
        receipts.len() == jobs.len()
            && receipts.iter().all(|line| line.starts_with("# shard 2/2 of "))
    );
}

/// Stands in for Slurm with a job on the cluster `far`, in a partition that is hidden.
#[test]
fn the_slurm_script_finds_its_job_on_another_cluster_and_in_a_hidden_partition() {
    let scratch = formulae(3);
    let sbatch = "cat > task; touch running; (sleep 1; for K in 1 2; do SLURM_ARRAY_TASK_ID=$K bash task; done; \
                  rm running) > /dev/null 2>&1 & echo '7;far'";
    let squeue = "case \"$* ${SQUEUE_PARTITION-}\" in '--clusters far --all '*'%F ') echo 'CLUSTER: far'; \
                  ! test -e running || echo 7;; esac";
    scratch.sh("mkdir bin").ok();
    for (name, body) in
        [("sbatch", sbatch), ("squeue", squeue), ("scancel", "echo \"$*\" > cancelled")]
    {
        scratch.write(&format!("bin/{name}"), format!("#!/bin/sh\n{body}\n"));
    }
    let line = format!(
        "chmod +x bin/*; PATH=$PWD/bin:$PATH SQUEUE_PARTITION=short '{PROJECT}'/scripts/shards-slurm.sh"
    );
    scratch.sh(&format!("{line} -M far 2 equiv f.horn copy.horn")).ok().prints("equivalent\n");
    assert_eq!(scratch.read("cancelled"), "--clusters far 7\n");
}

/// A server of the test's own, on loopback, which lets in only the test's key.
struct Sshd(std::process::Child);

impl Sshd {
    /// Also writes `ssh.conf`, by which the host `own` is this server.
    fn start(scratch: &Scratch) -> Self {
        let port = std::net::TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
        let here = scratch.path("").display().to_string();
        scratch.sh("for key in host user; do ssh-keygen -q -t ed25519 -N '' -f $key; done").ok();
        scratch.write("sshd.conf", format!(
            "ListenAddress 127.0.0.1:{port}\nHostKey {here}host\nAuthorizedKeysFile {here}user.pub\n\
             PidFile none\nStrictModes no\nPasswordAuthentication no\nKbdInteractiveAuthentication no\n"
        ));
        scratch.write("known", format!("[127.0.0.1]:{port} {}", scratch.read("host.pub")));
        scratch.write("ssh.conf", format!(
            "Host own\nHostName 127.0.0.1\nPort {port}\nIdentityFile {here}user\nIdentitiesOnly yes\n\
             UserKnownHostsFile {here}known\nBatchMode yes\n"
        ));
        let server = Self(
            scratch.command("/usr/sbin/sshd").args(["-D", "-f", "sshd.conf"]).spawn().unwrap(),
        );
        crate::processes::wait_for("the server", || {
            std::net::TcpStream::connect(("127.0.0.1", port)).ok()
        });
        server
    }
}

impl Drop for Sshd {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

#[test]
#[ignore = "needs GNU parallel and OpenSSH's server"]
fn shards_run_over_ssh() {
    let scratch = formulae(5);
    let _server = Sshd::start(&scratch);
    let remote = |settings: &str, options: &str| {
        let runner =
            format!("'{PROJECT}'/scripts/shards-parallel.sh --ssh \"ssh -F $PWD/ssh.conf\"");
        scratch.sh(&format!("{settings} HORNFORK='{}' {runner} {options}", crate::scratch::BINARY))
    };
    let (here, forget) = ("--sshlogin 2/own --workdir $PWD 3", "forget f.horn --keep-file f.keep");
    let whole = scratch.sh(&format!("hornfork {forget}")).ok().stdout;
    remote("", &format!("{here} {forget}")).ok().prints(&whole);
    remote("", &format!("{here} equiv f.horn copy.horn")).ok().prints("equivalent\n");
    remote("", &format!("{here} equiv f.horn weaker.horn")).exits(1);
    // The variable reaches the shard on this host, and not the one on the other.
    remote("HORNFORK_ENGINE=set", &format!("--sshlogin 1/own,1/: --workdir $PWD 2 {forget}"))
        .refuses("another job");
    scratch.sh("mkdir stale && cp f.horn stale && cp copy.horn stale/weaker.horn").ok();
    remote("", "--sshlogin 2/own --workdir $PWD/stale 2 equiv f.horn weaker.horn")
        .refuses("other inputs");
}

#[test]
fn shards_put_together_read_back_as_the_whole_result() {
    let shard = |part| {
        format!("hornfork forget -e 'A -> B; ID -> SN' --from horn --forget '' --shard {part}/2")
    };
    let line = format!("({}; {}) | hornfork info --variables", shard(1), shard(2));
    Scratch::new().sh(&line).ok().prints("A\nB\nID\nSN\n");
}
