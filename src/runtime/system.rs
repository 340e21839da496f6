//! What Linux says of the memory that this process may have. Elsewhere nothing is known.

use std::path::Path;
use std::sync::OnceLock;

/// The bytes that were left when they were first asked for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Memory {
    /// The least of all limits.
    pub(super) for_work: Option<u64>,
    /// The limit on addresses, which also counts what is set aside and never used.
    pub(super) addresses: Option<u64>,
}

/// What this process may have.
pub(super) fn memory() -> Memory {
    static MEMORY: OnceLock<Memory> = OnceLock::new();
    *MEMORY.get_or_init(|| from_files(&|path| std::fs::read_to_string(path).unwrap_or_default()))
}

/// `read` gives the text of a file, which is empty if there is none.
fn from_files(read: &dyn Fn(&Path) -> String) -> Memory {
    let [machine, limits, status] =
        ["meminfo", "self/limits", "self/status"].map(|name| read(&Path::new("/proc").join(name)));
    let left = |limit: &str, used: &str| {
        let used = number_after(&status, used).unwrap_or(0) << 10;
        Some(number_after(&limits, limit)?.saturating_sub(used))
    };
    let addresses = left("Max address space", "VmSize:");
    let installed = number_after(&machine, "MemTotal:").map(|kilobytes| kilobytes << 10);
    let all = [installed, addresses, left("Max data size", "VmData:"), of_control_groups(read)];
    Memory { for_work: all.into_iter().flatten().min(), addresses }
}

/// The least limit of the process's control group and of those above it. In a container the path may name groups
/// that are not there, and the root then stands for its own.
fn of_control_groups(read: &dyn Fn(&Path) -> String) -> Option<u64> {
    let of_line = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (root, file) = match controllers {
            "" => ("/sys/fs/cgroup", "memory.max"),
            _ if controllers.split(',').any(|name| name == "memory") => {
                ("/sys/fs/cgroup/memory", "memory.limit_in_bytes")
            }
            _ => return None,
        };
        let limit = |group: &Path| number_after(&read(&Path::new(root).join(group).join(file)), "");
        Path::new(group.trim_start_matches('/')).ancestors().filter_map(limit).min()
    };
    read(Path::new("/proc/self/cgroup")).lines().filter_map(of_line).min()
}

/// There is none where the text says `max` or `unlimited`.
fn number_after(text: &str, label: &str) -> Option<u64> {
    text.split_once(label)?.1.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn limit(files: &[(&str, &str)]) -> Option<u64> {
        let machine = [
            ("/proc/meminfo", "MemTotal:  8000 kB\n"),
            ("/proc/self/status", "VmSize: 30 kB\nVmData: 10 kB\n"),
        ];
        let text = |path: &Path| {
            files.iter().chain(&machine).find(|file| Path::new(file.0) == path).map(|file| file.1)
        };
        from_files(&|path| text(path).unwrap_or_default().to_owned()).for_work
    }

    #[test]
    fn the_least_of_all_limits_holds() {
        assert_eq!(limit(&[]), Some(8000 << 10));
        let limits =
            "Max data size  102400  unlimited  bytes\nMax address space  unlimited  unlimited  bytes\n";
        assert_eq!(limit(&[("/proc/self/limits", limits)]), Some(90 << 10));
        assert_eq!(
            limit(&[("/proc/self/limits", "Max address space  102400  102400  bytes\n")]),
            Some(70 << 10)
        );
        let nested = [
            ("/proc/self/cgroup", "0::/a/b/c\n"),
            ("/sys/fs/cgroup/a/b/c/memory.max", "max\n"),
            ("/sys/fs/cgroup/a/b/memory.max", "7000\n"),
            ("/sys/fs/cgroup/a/memory.max", "5000\n"),
        ];
        assert_eq!(limit(&nested), Some(5000));
        let first_version = [
            ("/proc/self/cgroup", "5:cpu,cpuacct:/x\n4:memory:/docker/1f\n0::/\n"),
            ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "6000\n"),
        ];
        assert_eq!(limit(&first_version), Some(6000));
    }
}
