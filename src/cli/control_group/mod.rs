//! The memory that the process's control groups leave it, in versions 1 and 2.

#[cfg(test)]
mod tests;

use std::path::{Component, Path, PathBuf};

/// Where the groups usually are, in the words of `mountinfo`, for a system that does not say.
const USUAL_MOUNTS: &str = "0 0 0:0 / /sys/fs/cgroup rw - cgroup2 cgroup2 rw
0 0 0:0 / /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory";
/// Even a full group leaves this much, since the process itself is among what fills it.
const LEAST_ROOM: u64 = 32 << 20;

#[derive(Clone, Copy, PartialEq)]
enum Version {
    One,
    Two,
}

/// A tree of groups that can limit memory, or a part of one, in the file system.
struct Mount {
    version: Version,
    /// The group at the top. In a container it is not the root.
    top: PathBuf,
    folder: PathBuf,
}

/// The bytes left in the tightest of the process's own group and those above it, if any has a
/// limit. The system's files are read below `root`.
pub fn room(root: &Path) -> Option<u64> {
    let memberships = text_of(&root.join("proc/self/cgroup")).unwrap_or_default();
    let mounts = text_of(&root.join("proc/self/mountinfo"));
    let mounts = mounts.as_deref().unwrap_or(USUAL_MOUNTS);

    let mut rooms = Vec::new();
    for mount in mounts.lines().filter_map(|line| Mount::parse(line, root)) {
        let own = mount.version.own_group(&memberships).unwrap_or(&mount.top);
        let Some(own) = mount.below_top(own) else {
            continue;
        };
        for group in own.ancestors() {
            let folder = mount.folder.join(group);
            if group == own || binds_those_below(&folder) {
                rooms.extend(mount.version.room_in(&folder));
            }
        }
    }
    rooms.into_iter().min()
}

impl Mount {
    /// Reads `ID PARENT DEVICE TOP FOLDER … - TYPE SOURCE OPTIONS`.
    fn parse(line: &str, root: &Path) -> Option<Self> {
        let (place, system) = line.split_once(" - ")?;
        let system: Vec<&str> = system.split(' ').collect();
        let version = match system[..] {
            ["cgroup2", ..] => Version::Two,
            ["cgroup", _, options] if names_memory(options) => Version::One,
            _ => return None,
        };

        let mut paths = place.split(' ').skip(3).map(unescaped);
        let top = paths.next()?.into();
        let folder = root.join(paths.next()?.trim_start_matches('/'));
        Some(Self {
            version,
            top,
            folder,
        })
    }

    /// The path from the top down to `group`; none if this mount does not show it.
    fn below_top<'a>(&self, group: &'a Path) -> Option<&'a Path> {
        let below = group.strip_prefix(&self.top).ok()?;
        let leaves = below.components().any(|step| step == Component::ParentDir);
        (!leaves).then_some(below)
    }
}

impl Version {
    /// Finds it among lines `ID:CONTROLLERS:GROUP`.
    fn own_group(self, memberships: &str) -> Option<&Path> {
        memberships.lines().find_map(|line| {
            let (_, rest) = line.split_once(':')?;
            let (controllers, group) = rest.split_once(':')?;
            let is_own = match self {
                Self::One => names_memory(controllers),
                Self::Two => controllers.is_empty(),
            };
            is_own.then_some(Path::new(group))
        })
    }

    /// The group's limit, less what is in use and cannot be reclaimed.
    fn room_in(self, folder: &Path) -> Option<u64> {
        let number = |name: &str| text_of(&folder.join(name))?.trim().parse::<u64>().ok();
        let statistics = text_of(&folder.join("memory.stat")).unwrap_or_default();
        let statistic = |name: &str| {
            let mut entries = statistics.lines().filter_map(|line| line.split_once(' '));
            let (_, value) = entries.find(|(key, _)| *key == name)?;
            value.trim().parse::<u64>().ok()
        };

        let limits = match self {
            // The second also covers groups above the top of the mount.
            Self::One => [
                number("memory.limit_in_bytes"),
                statistic("hierarchical_memory_limit"),
            ],
            // Past the second, a process is slowed almost to a halt.
            Self::Two => [number("memory.max"), number("memory.high")],
        };
        let limit = limits.into_iter().flatten().min()?;

        let mut held = number(self.usage_file()).unwrap_or(0);
        for name in self.reclaimable() {
            held = held.saturating_sub(statistic(name).unwrap_or(0));
        }
        Some(limit.saturating_sub(held).max(LEAST_ROOM).min(limit))
    }

    fn usage_file(self) -> &'static str {
        match self {
            Self::One => "memory.usage_in_bytes",
            Self::Two => "memory.current",
        }
    }

    /// The caches in `memory.stat` that the kernel gives up before it kills.
    fn reclaimable(self) -> &'static [&'static str] {
        match self {
            Self::One => &["total_inactive_file", "total_active_file"],
            Self::Two => &["inactive_file", "active_file", "slab_reclaimable"],
        }
    }
}

/// Only in version 1 can a group's limit leave out the groups below it.
fn binds_those_below(folder: &Path) -> bool {
    text_of(&folder.join("memory.use_hierarchy")).is_none_or(|text| text.trim() != "0")
}

fn names_memory(list: &str) -> bool {
    list.split(',').any(|name| name == "memory")
}

/// A path of `mountinfo`, which writes four characters in octal.
fn unescaped(path: &str) -> String {
    path.replace(r"\040", " ")
        .replace(r"\011", "\t")
        .replace(r"\012", "\n")
        .replace(r"\134", r"\")
}

/// The name of some other mount need not be UTF-8.
fn text_of(path: &Path) -> Option<String> {
    let bytes = std::fs::read(path).ok()?;
    Some(String::from_utf8_lossy(&bytes).into_owned())
}
