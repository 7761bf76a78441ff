// Every function and every status, on rooms.domain in the working directory and on house.domain.
#undef NDEBUG
#include <cassert>
#include <cmath>
#include <cstring>
#include <fstream>
#include <iterator>
#include <thread>
#include <vector>

#include <domc.h>
// A gateway includes both headers, so their names must not clash.
#include <domc_forward.h>

static const domc_point west{2, 1}, east{18, 1}, in_the_wall{10, 2};
static const double through_the_door = 2 * std::hypot(7.9, 5.0) + 0.2;

static bool says(const char *words) { return std::strstr(domc_last_error(), words); }

static void bad_files_are_refused(const std::vector<uint8_t> &file) {
    domc_bundle *bundle = reinterpret_cast<domc_bundle *>(1);
    assert(*domc_last_error() == 0);
    assert(domc_bundle_load("missing", &bundle) == DOMC_CANNOT_READ && says("missing") && !bundle);
    assert(domc_bundle_load(".", &bundle) == DOMC_CANNOT_READ);
    assert(domc_bundle_load("rooms.domain", &bundle) == DOMC_BAD_BUNDLE && says("domc build"));
    assert(domc_bundle_load("/dev/zero", &bundle) == DOMC_BAD_BUNDLE);
    assert(domc_bundle_load("seat.table", &bundle) == DOMC_BAD_BUNDLE && says("one node's table"));
    for (size_t size = 0; size < file.size(); size++) {
        assert(domc_bundle_from_bytes(file.data(), size, &bundle) == DOMC_BAD_BUNDLE && !bundle);
    }
}

static void routes_have_their_known_length(domc_search *search) {
    for (auto route : {domc_route, domc_taut_route}) {
        domc_path path;
        assert(route(search, west, east, &path) == DOMC_OK);
        assert(path.count == 4 && std::fabs(path.length - through_the_door) < 1e-9);
        assert(path.points[1].x == 9.9 && path.points[1].y == 6 && path.points[3].x == 18);
    }
}

static void bad_ends_are_named(const domc_bundle *bundle, domc_search *search) {
    domc_point shed, nearest;
    domc_path path;
    bool sees;
    assert(domc_bundle_position(bundle, "sheds", &shed) == DOMC_UNKNOWN_NAME && says("`sheds`"));
    assert(domc_bundle_position(bundle, "\xff", &shed) == DOMC_BAD_ARGUMENT && says("UTF-8"));
    assert(domc_bundle_position(bundle, "shed[0]", &shed) == DOMC_OK);
    assert(domc_route(search, west, shed, &path) == DOMC_NO_ROUTE);
    assert(path.count == 0 && std::isinf(path.length));
    assert(domc_route(search, west, in_the_wall, &path) == DOMC_BLOCKED && says("`divider`"));
    assert(domc_route(search, {-5, 0}, west, &path) == DOMC_BLOCKED && says("off the floor"));
    assert(domc_route(search, west, {NAN, 0}, &path) == DOMC_BAD_ARGUMENT);
    assert(domc_sees(search, west, {1e300, 0}, &sees) == DOMC_BAD_ARGUMENT);
    assert(domc_sees(search, west, east, &sees) == DOMC_OK && !sees);
    assert(domc_nearest_ground(search, {9.95, 2}, &nearest) == DOMC_OK && nearest.x == 9.9);
    assert(domc_sees(search, west, nearest, &sees) == DOMC_OK && sees);
}

static void the_other_questions_are_answered(domc_search *search) {
    const domc_point goals[] = {{32, 1}, east, {2, 9}};
    domc_path path;
    size_t goal;
    assert(domc_route_to_nearest(search, west, goals, 3, &goal, &path) == DOMC_OK);
    assert(goal == 2 && path.length == 8);
    assert(domc_route_to_nearest(search, west, goals, 1, &goal, &path) == DOMC_NO_ROUTE);
    assert(domc_partial_route(search, east, goals[0], &path) == DOMC_OK);
    assert(path.count == 2 && path.points[1].x == 20 && path.points[1].y == 1);

    domc_point from = west, to{9.95, 2};
    assert(domc_snap(search, &from, &to, 0.01) == DOMC_BLOCKED && to.x == 9.95);
    assert(domc_snap(search, &from, &to, 1) == DOMC_OK && from.x == 2 && to.x == 9.9);

    domc_hit hit;
    assert(domc_raycast(search, west, east, &hit) == DOMC_OK && hit.is_hit);
    assert(hit.position.x == 9.9 && hit.normal.x == -1 && !std::strcmp(hit.shape, "divider"));
    assert(domc_raycast(search, west, goals[2], &hit) == DOMC_OK && !hit.is_hit);

    domc_point places[50];
    assert(domc_random_positions(search, &west, 7, places, 50) == DOMC_OK);
    for (domc_point place : places) assert(domc_route(search, west, place, &path) == DOMC_OK);
}

static void null_is_refused(const domc_bundle *bundle, domc_search *search) {
    domc_bundle *no_bundle;
    domc_search *no_search;
    domc_point point;
    domc_path path;
    bool sees;
    size_t goal;
    for (domc_status status : {
             domc_bundle_load(nullptr, &no_bundle),
             domc_bundle_load("rooms.routes", nullptr),
             domc_bundle_from_bytes(nullptr, 9, &no_bundle),
             domc_bundle_position(nullptr, "seat[0]", &point),
             domc_bundle_position(bundle, nullptr, &point),
             domc_bundle_position(bundle, "seat[0]", nullptr),
             domc_search_new(nullptr, &no_search),
             domc_search_new(bundle, nullptr),
             domc_route(nullptr, west, east, &path),
             domc_taut_route(search, west, east, nullptr),
             domc_sees(nullptr, west, east, &sees),
             domc_sees(search, west, east, nullptr),
             domc_route_to_nearest(search, west, nullptr, 1, &goal, &path),
             domc_partial_route(search, west, east, nullptr),
             domc_snap(search, &point, nullptr, 1),
             domc_raycast(search, west, east, nullptr),
             domc_random_positions(search, nullptr, 7, nullptr, 1),
             domc_nearest_ground(nullptr, west, &point),
             domc_nearest_ground(search, west, nullptr),
         }) {
        assert(status == DOMC_BAD_ARGUMENT);
    }
    assert(says("`nearest` is null") && !no_bundle && !no_search);
    domc_bundle_free(nullptr);
    domc_search_free(nullptr);
}

static void links_close_and_open() {
    domc_bundle *bundle;
    domc_search *search, *other;
    domc_path path;
    domc_waypoint stop;
    const char *level;
    const domc_point foot{2, 2}, far{20, 3};
    assert(domc_bundle_load("../v3/house.routes", &bundle) == DOMC_OK);
    assert(domc_search_new(bundle, &search) == DOMC_OK && domc_search_new(bundle, &other) == DOMC_OK);
    assert(domc_bundle_level(bundle, "head", &level) == DOMC_OK && !std::strcmp(level, "upper"));
    assert(domc_search_set_levels(search, "main", "attic") == DOMC_UNKNOWN_NAME && says("`attic`"));
    assert(domc_search_set_levels(search, "main", level) == DOMC_OK);
    assert(domc_search_set_levels(other, "main", level) == DOMC_OK);
    domc_bundle_free(bundle);

    const double by_stairs = 12 + std::hypot(14, 1), by_lift = std::hypot(26, 1) + 40 + 8;
    assert(domc_search_close(search, "stairs") == DOMC_OK);
    assert(domc_route(other, foot, far, &path) == DOMC_OK && std::fabs(path.length - by_stairs) < 1e-9);
    assert(domc_route(search, foot, far, &path) == DOMC_OK && std::fabs(path.length - by_lift) < 1e-9);
    assert(domc_path_waypoint(search, 1, &stop) == DOMC_OK && stop.position.x == 28);
    assert(!std::strcmp(stop.level, "main") && !std::strcmp(stop.link, "lift"));
    assert(domc_path_waypoint(search, 2, &stop) == DOMC_OK && !std::strcmp(stop.level, "upper") && !stop.link);
    assert(domc_path_waypoint(search, path.count, &stop) == DOMC_BAD_ARGUMENT);
    assert(domc_search_close(search, "lift") == DOMC_OK);
    assert(domc_route(search, foot, far, &path) == DOMC_NO_ROUTE && says("(20, 3) on upper"));
    assert(domc_search_open(search, "stairs") == DOMC_OK && domc_route(search, foot, far, &path) == DOMC_OK);
    assert(domc_search_close(search, "ramp") == DOMC_UNKNOWN_NAME);
    assert(domc_search_close(search, nullptr) == DOMC_BAD_ARGUMENT);
    domc_search_free(search);
    domc_search_free(other);
}

int main() {
    std::ifstream stream("rooms.routes", std::ios::binary);
    const std::vector<uint8_t> file{std::istreambuf_iterator<char>(stream), {}};
    bad_files_are_refused(file);

    domc_bundle *bundle;
    domc_search *search;
    assert(domc_bundle_from_bytes(file.data(), file.size(), &bundle) == DOMC_OK);
    assert(domc_search_new(bundle, &search) == DOMC_OK);
    std::thread other([bundle] {
        domc_search *own;
        assert(domc_search_new(bundle, &own) == DOMC_OK);
        routes_have_their_known_length(own);
        assert(*domc_last_error() == 0);
        domc_search_free(own);
    });
    bad_ends_are_named(bundle, search);
    the_other_questions_are_answered(search);
    null_is_refused(bundle, search);
    other.join();
    links_close_and_open();

    domc_bundle_free(bundle);
    routes_have_their_known_length(search);
    domc_search_free(search);
}
