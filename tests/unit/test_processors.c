/* CPU quotas, read from mock files in a temporary directory. */
#include <ftw.h>
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/processors.h"
#include "support.h"

enum { MOST_FILES = 6 };

/* Mount points are relative to the temporary directory. */
#define OTHER_MOUNTS                                                                               \
    "22 1 8:1 / / rw shared:1 - ext4 /dev/sda1 rw\n"                                               \
    "31 25 0:27 / set rw - cgroup cgroup rw,cpuset\n"
#define VERSION_1(root) "32 25 0:28 " root " one rw shared:9 - cgroup cgroup rw,cpuacct,cpu\n"
#define VERSION_2(root) "33 25 0:29 " root " two rw - cgroup2 cgroup2 rw,nsdelegate\n"

typedef struct {
    const char *name;
    int quota;
    const char *cgroup, *mountinfo;
    const char *files[MOST_FILES][2]; /* each a path and its text */
} example_t;

static const example_t EXAMPLES[] = {
    {"container", 3, "0::/\n", OTHER_MOUNTS VERSION_2("/"), {{"two/cpu.max", "150000 50000\n"}}},
    {"no quota", INT_MAX, "0::/a\n", VERSION_2("/"), {{"two/a/cpu.max", "max 100000\n"}}},
    {"a fraction", 1, "0::/a\n", VERSION_2("/"), {{"two/a/cpu.max", "1000 100000\n"}}},
    {"rounded up", 3, "0::/a:b\n", VERSION_2("/"), {{"two/a:b/cpu.max", "200001 100000\n"}}},
    {"beyond an int", INT_MAX, "0::/\n", VERSION_2("/"), {{"two/cpu.max", "17592186044415 1000"}}},
    {"an ancestor is stricter",
     2,
     "0::/a/b/c/d\n",
     VERSION_2("/"),
     {{"two/a/b/c/cpu.max", "800000 100000\n"},
      {"two/a/b/cpu.max", "max 100000\n"},
      {"two/a/cpu.max", "200000 100000\n"},
      {"two/cpu.max", "400000 100000\n"},
      {"two/sibling/cpu.max", "100000 100000\n"},
      {"cpu.max", "100000 100000\n"}}},
    {"version 1 beside version 2",
     4,
     "0::/a\n3:cpuset:/other\n2:cpuacct,cpu:/a/b\n1:name=systemd:/other\n",
     VERSION_2("/") OTHER_MOUNTS VERSION_1("/"),
     {{"one/a/b/cpu.cfs_quota_us", "-1\n"},
      {"one/a/b/cpu.cfs_period_us", "100000\n"},
      {"one/a/cpu.cfs_quota_us", "200000\n"},
      {"one/a/cpu.cfs_period_us", "50000\n"},
      {"two/a/cpu.max", "100000 100000\n"}}},
    {"version 1 without the cpu controller",
     5,
     "3:cpuset:/other\n2:cpuacct:/other\n0::/a\n",
     OTHER_MOUNTS VERSION_2("/"),
     {{"two/a/cpu.max", "500000 100000\n"}}},
    {"a mounted subtree",
     2,
     "2:cpu,cpuacct:/docker/ab\n",
     VERSION_1("/docker/a") VERSION_1("/docker/ab"),
     {{"one/cpu.cfs_quota_us", "200000\n"},
      {"one/cpu.cfs_period_us", "100000\n"},
      {"oneb/cpu.cfs_quota_us", "100000\n"},
      {"oneb/cpu.cfs_period_us", "100000\n"}}},
    {"escapes",
     6,
     "0::/a\\x2db/c\n",
     "33 25 0:29 /a\\134x2db my\\040groups rw - cgroup2 none rw\n",
     {{"my groups/c/cpu.max", "600000 100000\n"}}},
    {"outside the namespace", INT_MAX, "0::/../a\n", VERSION_2("/"), {{"two/cpu.max", "1 1\n"}}},
    {"not mounted", INT_MAX, "0::/\n", OTHER_MOUNTS, {{"two/cpu.max", "1 1\n"}}},
    {"no period", INT_MAX, "0::/\n", VERSION_2("/"), {{"two/cpu.max", "100000\n"}}},
    {"short lines", INT_MAX, "\n1\n1:cpu\n1:cpu:/", "\n1 - cgroup \n1 - cgroup x cpu", {{NULL}}},
    {"no mountinfo", INT_MAX, "0::/\n", NULL, {{NULL}}},
    {"no cgroups", INT_MAX, NULL, NULL, {{NULL}}}};

/* Makes the file's directories too. */
static void write_file(const char *path, const char *contents)
{
    text_t directory = {0};
    for (const char *next = path; *next; text_add_char(&directory, *next++))
        if (*next == '/')
            mkdir(text_string(&directory), 0700);
    text_clear(&directory);
    FILE *file = fopen(path, "w");
    CHECK(file && fputs(contents, file) >= 0 && fclose(file) == 0, "writing %s", path);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place)
{
    (void)status, (void)type, (void)place;
    return remove(path);
}

static void check_example(const example_t *example, int allowed)
{
    char directory[] = "/tmp/psolve-cgroup-XXXXXX", home[PATH_MAX];
    const bool entered = getcwd(home, sizeof home) && mkdtemp(directory) && chdir(directory) == 0;
    CHECK(entered, "entering %s", directory);
    if (!entered)
        return;
    if (example->cgroup)
        write_file("cgroup", example->cgroup);
    if (example->mountinfo)
        write_file("mountinfo", example->mountinfo);
    for (int k = 0; k < MOST_FILES && example->files[k][0]; k++)
        write_file(example->files[k][0], example->files[k][1]);
    const int quota = processors_quota("."), available = processors_available(".");
    CHECK(chdir(home) == 0 && nftw(directory, remove_entry, 8, FTW_DEPTH | FTW_PHYS) == 0,
          "removing %s", directory);
    CHECK(quota == example->quota, "%s: %d", example->name, quota);
    CHECK(available == FLINT_MIN(allowed, example->quota), "%s: %d", example->name, available);
}

static void test_quotas(random_t *random)
{
    (void)random;
    const int allowed = processors_available("/dev/null"); /* no directory, so no quota */
    CHECK(allowed >= 1 && allowed <= sysconf(_SC_NPROCESSORS_ONLN), "%d processors", allowed);
    for (size_t k = 0; k < sizeof EXAMPLES / sizeof *EXAMPLES; k++)
        check_example(EXAMPLES + k, allowed);
}

const test_t TESTS[] = {{"the least quota of a cgroup and its ancestors", test_quotas}, {0}};
