use tempfile::TempDir;

use super::room;

const MIB: u64 = 1 << 20;
/// What version 1 writes for no limit.
const UNLIMITED: &str = "9223372036854771712\n";
const VERSION_2: &str = "30 23 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw,nsdelegate";
const HYBRID: &str = "23 1 8:1 / / rw - ext4 /dev/sda1 rw
33 32 0:30 / /cg/cpu rw - cgroup cgroup rw,cpu
36 32 0:33 / /cg/mem rw shared:9 - cgroup cgroup rw,blkio,memory
42 32 0:39 / /cg/unified rw - cgroup2 cgroup2 rw";

/// The files of a made-up system.
struct System(TempDir);

impl System {
    fn new(memberships: &str, mounts: &str) -> Self {
        let system = Self(TempDir::new().unwrap());
        system.write("proc/self/cgroup", memberships);
        system.write("proc/self/mountinfo", mounts);
        system
    }

    fn write(&self, name: &str, text: &str) {
        let path = self.0.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }

    fn set(&self, name: &str, mebibytes: u64) {
        self.write(name, &format!("{}\n", mebibytes * MIB));
    }

    fn set_statistics(&self, name: &str, entries: &[(&str, u64)]) {
        let lines = entries
            .iter()
            .map(|(key, mebibytes)| format!("{key} {}\n", mebibytes * MIB));
        self.write(name, &lines.collect::<String>());
    }

    fn mebibytes(&self) -> Option<u64> {
        room(self.0.path()).map(|bytes| bytes / MIB)
    }
}

#[test]
fn version_2_takes_the_tightest_group_above_the_process() {
    let system = System::new("0::/slurm/job:7/step\n", VERSION_2);
    system.write("sys/fs/cgroup/slurm/job:7/step/memory.max", "max\n");
    system.set("sys/fs/cgroup/slurm/other/memory.max", 50);
    assert_eq!(system.mebibytes(), None);

    system.set("sys/fs/cgroup/slurm/memory.max", 4000);
    system.set("sys/fs/cgroup/slurm/job:7/memory.max", 500);
    assert_eq!(system.mebibytes(), Some(500));

    system.set("sys/fs/cgroup/slurm/job:7/step/memory.high", 400);
    assert_eq!(system.mebibytes(), Some(400));

    // The wider group is the fuller one, and its shared memory cannot be reclaimed.
    system.set("sys/fs/cgroup/slurm/memory.current", 3950);
    let caches = [
        ("file", 900),
        ("shmem", 700),
        ("inactive_file", 150),
        ("active_file", 50),
    ];
    system.set_statistics("sys/fs/cgroup/slurm/memory.stat", &caches);
    assert_eq!(system.mebibytes(), Some(250));
}

#[test]
fn version_1_finds_the_group_of_the_memory_controller() {
    let system = System::new("5:cpu:/other\n4:blkio,memory:/slurm/job\n0::/\n", HYBRID);
    system.write("cg/mem/memory.limit_in_bytes", UNLIMITED);
    system.set("cg/mem/other/memory.limit_in_bytes", 50);
    system.set("cg/mem/slurm/job/memory.limit_in_bytes", 800);
    assert_eq!(system.mebibytes(), Some(800));

    system.set("cg/mem/slurm/job/memory.usage_in_bytes", 700);
    let caches = [("inactive_file", 1), ("total_inactive_file", 600)];
    system.set_statistics("cg/mem/slurm/job/memory.stat", &caches);
    assert_eq!(system.mebibytes(), Some(700));

    system.set("cg/mem/slurm/memory.limit_in_bytes", 300);
    assert_eq!(system.mebibytes(), Some(300));

    system.write("cg/mem/slurm/memory.use_hierarchy", "0\n");
    assert_eq!(system.mebibytes(), Some(700));
}

#[test]
fn a_container_sees_only_its_part_of_the_tree() {
    let mounts = r"36 32 0:33 /docker/a /my\040groups ro - cgroup cgroup rw,memory
37 32 0:33 /docker/b /neighbour ro - cgroup cgroup rw,memory";
    let system = System::new("4:memory:/docker/a/task\n", mounts);
    system.set("neighbour/memory.limit_in_bytes", 50);
    system.set("my groups/memory.limit_in_bytes", 900);
    system.set("my groups/task/memory.limit_in_bytes", 600);
    assert_eq!(system.mebibytes(), Some(600));

    system.set_statistics(
        "my groups/memory.stat",
        &[("hierarchical_memory_limit", 200)],
    );
    assert_eq!(system.mebibytes(), Some(200));
}

#[test]
fn a_group_outside_the_namespace_has_no_known_limit() {
    let system = System::new("0::/../other\n", VERSION_2);
    system.set("sys/fs/cgroup/memory.max", 100);
    assert_eq!(system.mebibytes(), None);
}

#[test]
fn a_full_group_leaves_room_for_a_small_question() {
    let system = System::new("0::/\n", VERSION_2);
    system.set("sys/fs/cgroup/memory.current", 120);
    for (limit, left) in [(100, 32), (20, 20)] {
        system.set("sys/fs/cgroup/memory.max", limit);
        assert_eq!(system.mebibytes(), Some(left));
    }
}

#[test]
fn a_system_that_says_nothing_is_searched_in_the_usual_places() {
    let system = System(TempDir::new().unwrap());
    assert_eq!(system.mebibytes(), None);

    system.set("sys/fs/cgroup/memory/memory.limit_in_bytes", 300);
    assert_eq!(system.mebibytes(), Some(300));

    system.write("proc/self/cgroup", "nonsense\n0::/job\n");
    system.set("sys/fs/cgroup/job/memory.max", 200);
    assert_eq!(system.mebibytes(), Some(200));
}
