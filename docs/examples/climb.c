/* A hill climber as an rrap solver, one design to a line:
 *   cc -O2 -o climb climb.c -lm
 *   rrap bench p1 --program './climb [step=0.1,0.3]' --out runs
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static double uniform(void) { return rand() / (RAND_MAX + 1.0); }

static double number(void) {
    double value;
    if (scanf("%lf", &value) != 1) exit(0); /* rrap has said "stop" */
    return value;
}

static double *numbers(int count) {
    double *values = malloc(count * sizeof *values);
    for (int i = 0; i < count; i++) values[i] = number();
    return values;
}

int main(void) {
    int variables = 0, constraints = 0;
    double *lower = NULL, *upper = NULL, *integer = NULL, step = 0.2;
    char word[64];
    while (scanf("%63s", word) == 1 && strcmp(word, "start")) {
        if (!strcmp(word, "seed")) srand((unsigned)number());
        else if (!strcmp(word, "variables")) variables = (int)number();
        else if (!strcmp(word, "constraints")) constraints = (int)number();
        else if (!strcmp(word, "lower")) lower = numbers(variables);
        else if (!strcmp(word, "upper")) upper = numbers(variables);
        else if (!strcmp(word, "integer")) integer = numbers(variables);
        else if (!strcmp(word, "parameter") && scanf("%63s", word) == 1 && !strcmp(word, "step")) step = number();
        else if (scanf("%*[^\n]") == EOF) return 1; /* pass over any other line */
    }
    if (!lower || !upper || !integer) return 1;

    double *best = malloc(variables * sizeof *best), *trial = malloc(variables * sizeof *trial);
    double best_objective = INFINITY, best_violation = INFINITY;
    memcpy(best, lower, variables * sizeof *best);
    for (;;) {
        printf("evaluate");
        for (int i = 0; i < variables; i++) {
            double reach = integer[i] ? 1.5 : step * uniform() * (upper[i] - lower[i]);
            double move = uniform() * variables < 2 ? reach * (2 * uniform() - 1) : 0;
            trial[i] = fmin(fmax(best[i] + (integer[i] ? round(move) : move), lower[i]), upper[i]);
            printf(" %.17g", trial[i]);
        }
        printf("\n");
        fflush(stdout); /* without this, both sides wait for ever */

        double objective = number(), violation = 0;
        for (int j = 0; j < constraints; j++) violation += fmax(number(), 0);
        if (violation < best_violation || (violation == best_violation && objective <= best_objective)) {
            memcpy(best, trial, variables * sizeof *best);
            best_objective = objective;
            best_violation = violation;
        }
    }
}
