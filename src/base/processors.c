/* Counts the processors that a process can keep busy, from its affinity mask and from the CPU quota
   of its Linux control group (cgroup). Containers and batch schedulers set such a quota: so many
   microseconds of processor time in each period. Further threads only wait for the next period.

   The file `cgroup` gives the group's path within its hierarchy, and `mountinfo` says where that
   hierarchy, or a subtree of it, is mounted. */
#include <limits.h>
#include <sched.h>
#include <stdio.h>
#include <unistd.h>

#include "base/processors.h"
#include "base/text.h"

typedef struct {
    int version; /* of the hierarchy that has the cpu controller: 1 or 2, or 0 if there is none */
    text_t path; /* within that hierarchy */
} cgroup_t;

static FILE *open_in(const char *directory, const char *name)
{
    text_t path = {0};
    text_printf(&path, "%s/%s", directory, name);
    FILE *file = fopen(path.data, "r");
    text_clear(&path);
    return file;
}

/* Whether a list with commas has the item "cpu". */
static bool lists_cpu(char *list)
{
    while (list)
        if (strcmp(strsep(&list, ","), "cpu") == 0)
            return true;
    return false;
}

/* A line is ID:CONTROLLERS:PATH, with no controllers for version 2. A controller belongs to
   version 2 only if no hierarchy of version 1 has it. */
static void cgroup_read(cgroup_t *group, const char *process)
{
    FILE *file = open_in(process, "cgroup");
    if (!file)
        return;
    char *line = NULL;
    size_t capacity = 0;
    while (group->version != 1 && getline(&line, &capacity, file) > 0) {
        char *rest = line;
        strsep(&rest, ":");
        char *controllers = strsep(&rest, ":");
        if (!rest || (*controllers && !lists_cpu(controllers)))
            continue;
        group->version = *controllers ? 1 : 2;
        text_truncate(&group->path, 0);
        text_add(&group->path, strsep(&rest, "\n"));
    }
    free(line);
    fclose(file);
}

/* In a path in mountinfo, white space and backslashes are a backslash and three octal digits. */
static void unescape(char *path)
{
    for (const char *next = path; (*path = *next++) != '\0'; path++)
        if (*path == '\\' && strspn(next, "01234567") >= 3) {
            *path = (char)((next[0] - '0') * 64 + (next[1] - '0') * 8 + (next[2] - '0'));
            next += 3;
        }
}

/* The part of `path` below `root`, which is empty or starts with a slash; or NULL if the path lies
   elsewhere. A group outside the process's cgroup namespace has a path that starts with "/..". */
static const char *path_below(const char *path, const char *root)
{
    const size_t length = strcmp(root, "/") == 0 ? 0 : strlen(root);
    if (strncmp(path, root, length) != 0)
        return NULL;
    const char *below = path + length;
    if ((*below && *below != '/') || strcmp(below, "/..") == 0 || strncmp(below, "/../", 4) == 0)
        return NULL;
    return strcmp(below, "/") == 0 ? "" : below;
}

/* Reads two integers from the start of a file, with 0 for each that the line lacks. */
static void read_pair(long long *pair, const char *directory, const char *name)
{
    FILE *file = open_in(directory, name);
    if (!file)
        return;
    char line[64];
    char *rest;
    if (fgets(line, sizeof line, file)) {
        pair[0] = strtoll(line, &rest, 10);
        pair[1] = strtoll(rest, NULL, 10);
    }
    fclose(file);
}

/* The quota that one group sets. No quota is written as -1 in version 1, and as "max" in 2. */
static int directory_quota(const char *directory, int version)
{
    long long first[2] = {0}, second[2] = {0};
    read_pair(first, directory, version == 1 ? "cpu.cfs_quota_us" : "cpu.max");
    if (first[0] > 0 && version == 1)
        read_pair(second, directory, "cpu.cfs_period_us");
    const long long time = first[0], period = version == 1 ? second[0] : first[1];
    if (time <= 0 || period <= 0)
        return INT_MAX;
    return (int)FLINT_MIN((time - 1) / period + 1, INT_MAX);
}

/* The least quota of the directories from `mount_point` followed by `below`, up to `mount_point`.
 */
static int least_quota(const char *mount_point, const char *below, int version)
{
    text_t directory = {0};
    text_printf(&directory, "%s%s", mount_point, below);
    int least = INT_MAX;
    for (;;) {
        const int quota = directory_quota(directory.data, version);
        least = FLINT_MIN(least, quota);
        const char *slash = strrchr(directory.data + strlen(mount_point), '/');
        if (!slash)
            break;
        text_truncate(&directory, slash - directory.data);
    }
    text_clear(&directory);
    return least;
}

/* Sets the quota if this line of mountinfo, which is overwritten, shows the group. The fields are
   ID PARENT DEVICE ROOT MOUNT-POINT OPTIONS [TAG]... - TYPE SOURCE SUPERBLOCK-OPTIONS. */
static bool mount_quota(int *quota, char *line, const cgroup_t *group)
{
    const char *type = group->version == 1 ? " - cgroup " : " - cgroup2 ";
    char *source = strstr(line, type);
    if (!source)
        return false;
    *source = '\0';
    source += strlen(type);
    strsep(&source, " ");
    if (group->version == 1 && !lists_cpu(strsep(&source, "\n")))
        return false;
    for (int field = 0; field < 3; field++)
        strsep(&line, " ");
    char *root = strsep(&line, " "), *mount_point = strsep(&line, " ");
    if (!root || !mount_point)
        return false;
    unescape(root);
    unescape(mount_point);
    const char *below = path_below(text_string(&group->path), root);
    if (below)
        *quota = least_quota(mount_point, below, group->version);
    return below != NULL;
}

int processors_quota(const char *process)
{
    cgroup_t group = {0};
    cgroup_read(&group, process);
    int quota = INT_MAX;
    FILE *mounts = group.version ? open_in(process, "mountinfo") : NULL;
    if (mounts) {
        char *line = NULL;
        size_t capacity = 0;
        bool found = false;
        while (!found && getline(&line, &capacity, mounts) > 0)
            found = mount_quota(&quota, line, &group);
        free(line);
        fclose(mounts);
    }
    text_clear(&group.path);
    return quota;
}

static int processors_allowed(void)
{
#ifdef HAVE_SCHED_GETAFFINITY
    cpu_set_t set;
    if (sched_getaffinity(0, sizeof set, &set) == 0)
        return CPU_COUNT(&set);
#endif
    return (int)sysconf(_SC_NPROCESSORS_ONLN);
}

int processors_available(const char *process)
{
    const int allowed = processors_allowed();
    if (allowed <= 1)
        return 1;
    const int quota = processors_quota(process);
    return FLINT_MIN(allowed, quota);
}
