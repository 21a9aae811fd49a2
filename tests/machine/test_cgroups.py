"""Limits read from a folder that stands in for the system's root."""

import os

import pytest

from mmgraph.machine import cgroups, limits, threads

GIB = 2**30
NO_LIMIT_1 = "9223372036854771712\n"
MOUNT_2 = "30 23 0:26 {top} /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n"
MOUNTS_1 = (
    "31 25 0:27 / /sys/fs/cgroup/unified rw - cgroup2 cgroup2 rw\n"
    "32 25 0:28 {top} /sys/fs/cgroup/cpuset rw - cgroup cgroup rw,cpuset\n"
    "33 25 0:29 {top} /sys/fs/cgroup/cpu,cpuacct rw shared:9 - cgroup cgroup rw,cpu,cpuacct\n"
    "34 25 0:30 {top} /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n"
)


@pytest.fixture
def system(tmp_path):
    def lay_out(version, group, files, top="/"):
        names = [""] if version == 2 else ["", "cpuset", "cpu,cpuacct", "memory"]
        texts = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
        texts["proc/self/cgroup"] = "".join(f"{i}:{name}:{group}\n" for i, name in enumerate(names))
        texts["proc/self/mountinfo"] = (MOUNT_2 if version == 2 else MOUNTS_1).format(top=top)
        for name, text in texts.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(str(text))
        return str(tmp_path)

    return lay_out


@pytest.mark.parametrize("tightest", ["", "job/", "job/step/"])
@pytest.mark.parametrize("name", ["memory.max", "memory.high"])
def test_version_2_takes_the_tightest_ancestor(system, tightest, name):
    files = {"job/memory.max": 8 * GIB, "job/step/memory.max": "max\n", "other/memory.max": 1}
    root = system(2, "/job/step", files | {tightest + name: f"{GIB}\n"})
    assert cgroups.free_memory(root) == GIB


def test_what_the_group_holds_is_taken_off_but_not_its_caches(system):
    usage = f"anon {3 * GIB}\nfile {4 * GIB}\nshmem {2 * GIB}\n"
    files = {"job/memory.max": 8 * GIB, "job/memory.stat": usage, "job/step/memory.max": 4 * GIB}
    assert cgroups.free_memory(system(2, "/job/step", files)) == 3 * GIB


def test_version_1_beside_an_empty_version_2(system):
    files = {
        "memory/slurm/memory.limit_in_bytes": 4 * GIB,
        "memory/slurm/memory.stat": f"rss 5\ntotal_rss {GIB}\ntotal_cache {GIB}\n",
        "memory/slurm/job/memory.limit_in_bytes": NO_LIMIT_1,
        "cpu,cpuacct/slurm/cpu.cfs_quota_us": "250000\n",
        "cpu,cpuacct/slurm/cpu.cfs_period_us": "100000\n",
        "cpu,cpuacct/slurm/job/cpu.cfs_quota_us": "-1\n",
        "cpu,cpuacct/slurm/job/cpu.cfs_period_us": "100000\n",
    }
    root = system(1, "/slurm/job", files)
    assert (cgroups.free_memory(root), cgroups.cpu_quota(root)) == (3 * GIB, 3)


@pytest.mark.parametrize(("group", "top"), [("/docker/a", "/docker/a"), ("/../a", "/"), ("/", "/")])
def test_a_container_sees_only_its_own_group(system, group, top):
    usage = f"hierarchical_memory_limit {GIB}\n"
    files = {"memory/memory.limit_in_bytes": NO_LIMIT_1, "memory/memory.stat": usage}
    assert cgroups.free_memory(system(1, group, files, top)) == GIB


@pytest.mark.parametrize(
    ("text", "cores"),
    [("50000 100000\n", 1), ("200000 100000\n", 2), ("max 100000\n", 6), ("", 6), ("5 0", 6)],
)
def test_a_quota_is_rounded_up_to_whole_cores(system, text, cores):
    root = system(2, "/pod/box", {"pod/cpu.max": text, "pod/box/cpu.max": "600000 100000\n"})
    assert cgroups.cpu_quota(root) == cores


def test_no_groups_mean_no_limits(tmp_path):
    assert (cgroups.free_memory(str(tmp_path)), cgroups.cpu_quota(str(tmp_path))) == (None, None)


def test_the_defaults_follow_the_group(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    monkeypatch.setattr(cgroups, "cpu_quota", lambda: 3)
    monkeypatch.setattr(cgroups, "free_memory", lambda: 1000)
    assert (threads.thread_count(None), threads.thread_count(8)) == (3, 8)
    assert limits.memory_budget(None) == 800
