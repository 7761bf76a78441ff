// Prints a route: route BUNDLE FROM TO, where each end is a node's name or X,Y.
#include <domc.h>
#include <stdio.h>

static domc_status read_end(const domc_bundle *bundle, const char *text, domc_point *end) {
    if (sscanf(text, "%lf,%lf", &end->x, &end->y) == 2) return DOMC_OK;
    return domc_bundle_position(bundle, text, end);
}

int main(int argc, char **argv) {
    domc_bundle *bundle = NULL;
    domc_search *search = NULL;
    domc_point from = {0, 0}, to = {0, 0};
    domc_path path;

    if (argc != 4) {
        fprintf(stderr, "give a bundle and two ends, each a name or X,Y\n");
        return 2;
    }
    domc_status status = domc_bundle_load(argv[1], &bundle);
    if (status == DOMC_OK) status = domc_search_new(bundle, &search);
    if (status == DOMC_OK) status = read_end(bundle, argv[2], &from);
    if (status == DOMC_OK) status = read_end(bundle, argv[3], &to);
    if (status == DOMC_OK) status = domc_taut_route(search, from, to, &path);

    if (status == DOMC_OK) {
        for (size_t k = 0; k < path.count; k++) printf("%g, %g\n", path.points[k].x, path.points[k].y);
        printf("length %.3f\n", path.length);
    } else {
        fprintf(stderr, "%s\n", domc_last_error());
    }
    domc_search_free(search);
    domc_bundle_free(bundle);
    return status != DOMC_OK;
}
