#include "ode/chance_check.h"

#include "linalg/arrays.h"
#include "ode/label.h"

#include <math.h>

static const double MOST_DRAWS = 1e9; // of one random input in a run

static double value_or(const Evaluator *evaluator, Column column, int row, double otherwise) {
    return column_is_none(column) ? otherwise : evaluator->values[column_at(column, row)];
}

static bool check_distribution(const Evaluator *evaluator, const RandomInput *random, int element,
                               bool has_errors, Log *log) {
    Distribution distribution = evaluator_distribution(evaluator, random, element);
    const char *fault = distribution_fault(&distribution, true);
    if (!fault && !has_errors && !array_is_finite(distribution.numbers, DISTRIBUTION_MAX_NUMBERS))
        fault = "a number is not finite";
    if (!fault)
        return true;
    log_error(log, random->quantity->member->random->numbers[0]->at,
              "in the distribution of '%s' %s",
              label_instance((Instance){random->quantity, element}).text, fault);
    log_help(log, "write %s: %s", DISTRIBUTION_NAMES[distribution.kind],
             distribution_form(distribution.kind));
    return false;
}

static bool refuse_value(Instance input, const Expr *key, const char *name, double value,
                         const char *demand, Log *log) {
    log_error(log, key->at, "'%s' of the random input '%s' is %s, but it must be %s", name,
              label_instance(input).text, number_text(value).text, demand);
    return false;
}

static bool check_series(const Evaluator *evaluator, const RandomInput *random, int element,
                         bool has_errors, Log *log) {
    const RandomSpec *spec = random->quantity->member->random;
    const RunSettings *run = &evaluator->kernel->system->run;
    Instance input = {random->quantity, element};
    double link = value_or(evaluator, random->autocorrelation, element, 0);
    double every = value_or(evaluator, random->every, element, INFINITY);
    if (has_errors && isunordered(link, every))
        return true;
    if (!(fabs(link) <= 1))
        return refuse_value(input, spec->autocorrelation, "autocorrelation", link, "from -1 to 1",
                            log);
    if (!(every > 0) || (run->stop - run->start) / every > MOST_DRAWS)
        return refuse_value(input, spec->every, "every", every,
                            every > 0 ? "at least a billionth of the run" : "above 0", log);
    return every == value_or(evaluator, random->every, 0, INFINITY) ||
           refuse_value(input, spec->every, "every", every, "the same in every row", log);
}

bool chance_check_start(const Evaluator *evaluator, bool has_errors, Log *log) {
    const ChanceModel *chance = &evaluator->kernel->system->chance;
    bool are_sound = true;
    for (int i = 0; i < chance->randoms.count; i++) {
        const RandomInput *random = &chance->randoms.items[i];
        bool is_sound = true;
        for (int element = 0; is_sound && element < random->quantity->domain->count; element++)
            is_sound = check_distribution(evaluator, random, element, has_errors, log) &&
                       check_series(evaluator, random, element, has_errors, log);
        are_sound &= is_sound;
    }
    return are_sound;
}

static void refuse_events(const System *system, const char *refusal, Log *log) {
    for (int i = 0; i < system->events.count; i++) {
        const Quantity *event = system->events.items[i].quantity;
        if (!event->member->event->rate)
            continue;
        log_error(log, event->member->name.at, "%s: the event '%s' fires by chance", refusal,
                  label_instance((Instance){event, NONE}).text);
        log_help(log, "extend the model and remove it, as in 'events: {%s: null}'",
                 event->member->name.text);
    }
}

bool chance_check_refuse(const System *system, const char *refusal, Log *log) {
    if (method_is(system->run.method, TRAIT_STOCHASTIC)) {
        log_error(log, system->top->name.at, "%s: the method %s moves individuals by chance",
                  refusal, method_name(system->run.method));
        log_help(log, "for the differential equation of the same model, give --method auto");
    }
    for (int i = 0; i < system->chance.randoms.count; i++) {
        const Quantity *input = system->chance.randoms.items[i].quantity;
        log_error(log, input->member->name.at, "%s: '%s' is a random input", refusal,
                  label_instance((Instance){input, NONE}).text);
        log_help(log,
                 "extend the model, remove it with 'random: {%s: null}', and make it a parameter",
                 input->member->name.text);
    }
    refuse_events(system, refusal, log);
    return system_has_chance(system);
}
