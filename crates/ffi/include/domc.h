// Loads a domc bundle and routes between positions. domc's docs/c.md is the guide.
//
// A function that can fail returns a status, and domc_last_error says why. It refuses a null pointer,
// unless it says what one means.
// A bundle may be shared between threads; a search belongs to one thread at a time.
//
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef DOMC_H
#define DOMC_H

// Generated from the crate domc-ffi by cbindgen. Do not edit.

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// How a call ended. Later releases may add values.
typedef enum domc_status {
    // It succeeded.
    DOMC_OK = 0,
    // There is no way from the first position to the second.
    DOMC_NO_ROUTE = 1,
    // A position is inside an obstacle or a wall, within the clearance of one, off the floor, or on an
    // empty level.
    DOMC_BLOCKED = 2,
    // No node, level or link has this name.
    DOMC_UNKNOWN_NAME = 3,
    // A pointer is null, a text is not UTF-8, or a coordinate is NaN or beyond 4e9. Or the bundle is of
    // a radio network, which has no routes between positions.
    DOMC_BAD_ARGUMENT = 4,
    // The file cannot be read.
    DOMC_CANNOT_READ = 5,
    // The bytes are no bundle, or it is damaged or too new.
    DOMC_BAD_BUNDLE = 6,
    // A bug in domc. Please report it.
    DOMC_INTERNAL = 7,
} domc_status;

// A site's tables and ground, ready to route. It never changes.
typedef struct domc_bundle domc_bundle;

// The working memory for one thread's questions. A route allocates only while that grows.
typedef struct domc_search domc_search;

// A position, in the units of the domain.
typedef struct domc_point {
    double x;
    double y;
} domc_point;

// A point of a path, with its level and its link. The names are UTF-8, and last as long as the search.
typedef struct domc_waypoint {
    // Where it is.
    struct domc_point position;
    // The name of its level.
    const char *level;
    // The name of the link that the path takes from here to the next point, or null.
    const char *link;
} domc_waypoint;

// Where a straight line leaves the ground.
typedef struct domc_hit {
    // Whether it does. If not, `position` is the line's end, `normal` is zero and `shape` is empty.
    bool is_hit;
    // The place, which is on the ground.
    struct domc_point position;
    // The unit vector from the edge that it has hit into the ground.
    struct domc_point normal;
    // The name of the wall, the obstacle or the floor, in UTF-8. It lasts until the search's next ray.
    const char *shape;
} domc_hit;

// A way in straight steps over the ground, and in steps by links. domc_path_waypoint tells which.
typedef struct domc_path {
    // Both ends, and the corners between them. They belong to the search, and last until its next
    // route or until it is freed.
    const struct domc_point *points;
    // How many points there are; 0 after a failure.
    size_t count;
    // The length of all steps together, with the links' costs; infinity after a failure.
    double length;
} domc_path;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Loads a `.routes` file. On Windows, `path` is UTF-8. On failure, `*bundle` is null.
enum domc_status domc_bundle_load(const char *path, struct domc_bundle **bundle);

// The same from the contents of such a file, which are not needed afterwards.
enum domc_status domc_bundle_from_bytes(const uint8_t *bytes, size_t size, struct domc_bundle **bundle);

// Frees a bundle, unless it is null. Its searches go on working until they are freed.
void domc_bundle_free(struct domc_bundle *bundle);

// Where the node is that has a name such as `dock` or `rack[1][2]`, in UTF-8.
enum domc_status domc_bundle_position(const struct domc_bundle *bundle,
                                      const char *name,
                                      struct domc_point *position);

// Says which levels the search's later questions are about: `from` is that of each first position, and `to` that of
// each second position and of all goals. In a new search both are "main".
enum domc_status domc_search_set_levels(struct domc_search *search,
                                        const char *from,
                                        const char *to);

// Keeps the search's later routes off a link. They keep the bound against the links that are open.
enum domc_status domc_search_close(struct domc_search *search, const char *link);

// Lets them take it again.
enum domc_status domc_search_open(struct domc_search *search, const char *link);

// Gives the point with this index of the search's last path, with its level and its link.
enum domc_status domc_path_waypoint(const struct domc_search *search,
                                    size_t index,
                                    struct domc_waypoint *waypoint);

// Gives the name of the level that a node is on. It lasts as long as the bundle.
enum domc_status domc_bundle_level(const struct domc_bundle *bundle,
                                   const char *name,
                                   const char **level);

// Gives the position itself if it is on the ground, and else the nearest that is. A position within the
// clearance never moves through a wall, so there may be none.
enum domc_status domc_nearest_ground(struct domc_search *search,
                                     struct domc_point at,
                                     struct domc_point *nearest);

// Moves each end of a route that is blocked to ground `within` that distance, and if it can, to ground that
// the other end reaches. On failure, neither moves.
enum domc_status domc_snap(struct domc_search *search,
                           struct domc_point *from,
                           struct domc_point *to,
                           double within);

// Follows the straight line from a position on the ground towards any other, until it leaves the ground.
enum domc_status domc_raycast(struct domc_search *search,
                              struct domc_point from,
                              struct domc_point to,
                              struct domc_hit *hit);

// Writes `count` random positions, uniform by area, on the search's first level. Unless `reachable_from` is null, they are on its island.
// A seed always gives the same ones.
enum domc_status domc_random_positions(struct domc_search *search,
                                       const struct domc_point *reachable_from,
                                       uint64_t seed,
                                       struct domc_point *positions,
                                       size_t count);

// Makes a search. On failure, `*search` is null.
enum domc_status domc_search_new(const struct domc_bundle *bundle, struct domc_search **search);

// Frees a search, unless it is null.
void domc_search_free(struct domc_search *search);

// Finds a route within the bundle's bound on stretch.
enum domc_status domc_route(struct domc_search *search,
                            struct domc_point from,
                            struct domc_point to,
                            struct domc_path *path);

// Finds that route and pulls it tight, so that it bends only round corners.
enum domc_status domc_taut_route(struct domc_search *search,
                                 struct domc_point from,
                                 struct domc_point to,
                                 struct domc_path *path);

// Tells whether the straight line between two positions stays on the ground.
enum domc_status domc_sees(struct domc_search *search,
                           struct domc_point from,
                           struct domc_point to,
                           bool *sees);

// Finds the route to the nearest of `count` goals, within the bundle's bound, and tells which goal that is.
enum domc_status domc_route_to_nearest(struct domc_search *search,
                                       struct domc_point from,
                                       const struct domc_point *goals,
                                       size_t count,
                                       size_t *goal,
                                       struct domc_path *path);

// Finds the route to `to`, or if that cannot be reached, to the nearest place that can.
enum domc_status domc_partial_route(struct domc_search *search,
                                    struct domc_point from,
                                    struct domc_point to,
                                    struct domc_path *path);

// Why this thread's last failed call failed, in UTF-8. It is never null, and lasts until the next
// call on this thread fails.
const char *domc_last_error(void);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* DOMC_H */
