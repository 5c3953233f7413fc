// patchflow: load a stock-and-flow model from YAML, and simulate it.
//
// The library never prints, never exits and has no global state. A model does not change once it
// is loaded, so any number of threads may run it at once, each with its own run and log.
// All text is UTF-8. Every pf_..._free accepts NULL.
#ifndef PATCHFLOW_H
#define PATCHFLOW_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    PF_OK = 0,
    PF_DONE = 1,           // pf_run_next has given its last row
    PF_ERROR_INPUT = 2,    // a model, a data file or a setting is wrong
    PF_ERROR_NUMERICS = 3, // no steady state, a negative stock, NaN, blow-up
    PF_ERROR_MEMORY = 4,
    PF_STOPPED = 5, // a callback returned false; the only failure that logs nothing
} pf_status;

const char *pf_version(void);

// ---- Messages

// Collects the errors, warnings and notes of the calls that it is given to.
typedef struct pf_log pf_log;

pf_log *pf_log_new(void); // NULL when memory ran out
void pf_log_free(pf_log *log);
// The messages, ready to show; "" if there are none. Valid until the log is next used.
const char *pf_log_text(pf_log *log);
void pf_log_clear(pf_log *log);

typedef enum { PF_SEVERITY_ERROR, PF_SEVERITY_WARNING, PF_SEVERITY_NOTE } pf_severity;

// A text that the message lacks is "".
typedef struct {
    pf_severity severity;
    const char *file;   // or the option, such as "--set"
    int line;           // from 1; 0 unless it is in a file
    const char *text;   // what is wrong
    const char *remedy; // a line for each piece of advice
    const char *shown;  // all of it, with the source line and notes, as in pf_log_text
} pf_message;

// Fills in `message`, in the order of pf_log_text; false if `index` is past the last. A log keeps
// 100 messages of each severity. The texts are valid until the log next changes.
bool pf_log_message(const pf_log *log, size_t index, pf_message *message);

// ---- Options: what the flags of the command line say

typedef struct pf_options pf_options;

pf_options *pf_options_new(void); // NULL when memory ran out
void pf_options_free(pf_options *options);
// Takes a flag's name without its dashes, and its value: ("set", "breeding.alpha=0.2"). "set",
// "select" and "lib" add to what was given before; "start", "stop", "every", "method", "dt",
// "rtol", "atol", "unit", "origin", "max-steps", "seed", "replicate" and "over" replace it. Only
// the form of the value is checked here.
// ("check", "units") makes loading a model fail on a mismatch of units, and pf_write_summary list
// the units.
pf_status pf_options_add(pf_options *options, const char *name, const char *value, pf_log *log);
// Copies `size` bytes, which then stand for the file at the path `name`, before the disk: a model,
// a study, a component or a data file. A relative path starts at the current folder, so the
// "sites.csv" that "lakes/model.yaml" reads is "lakes/sites.csv". The last file at a path wins.
// Bundled files read only each other. PF_ERROR_INPUT if the name is empty; faults in the bytes
// show on loading.
pf_status pf_options_add_file(pf_options *options, const char *name, const void *bytes, size_t size,
                              pf_log *log);
// Makes `path`, as "set" takes it, the next of the model's inputs: a number that each run may
// choose anew, without loading again. It wins over "set", and over earlier inputs.
// PF_ERROR_INPUT if the path is empty. Loading fails if it matches no parameter or stock, or shapes
// the model: a table, a filter, an index or a run setting reads it. Studies take no inputs.
pf_status pf_options_add_input(pf_options *options, const char *path, pf_log *log);

// ---- Models

typedef struct pf_model pf_model;

typedef enum { PF_STOCKS, PF_FLOWS, PF_PARTS, PF_EVENTS, PF_COLUMNS } pf_count;

// Reads, checks and assembles a file or a bundled system. `options` may be NULL, and is not kept.
// Components are also looked for in the folders of the environment variable PATCHFLOW_PATH.
pf_status pf_model_load(const char *name, const pf_options *options, pf_log *log, pf_model **model);
void pf_model_free(pf_model *model);
size_t pf_model_count(const pf_model *model, pf_count what);
// Writes the name of a selected column as snprintf would, and returns its whole length.
size_t pf_model_column_name(const pf_model *model, size_t column, char *buffer, size_t size);
// The same for any of PF_STOCKS, in the order that a pf_result has them.
size_t pf_model_stock_name(const pf_model *model, size_t stock, char *buffer, size_t size);
// Returns the number of inputs, and writes up to `capacity` of their defaults: the values in the
// model as loaded, after "set". An input that matches differing values has none, and gets NaN.
size_t pf_model_inputs(const pf_model *model, double *defaults, size_t capacity);
// "hour", "day", "week", "month" or "year"; "" if time has no unit.
const char *pf_model_time_unit(const pf_model *model);
// Writes the ISO date of a time as snprintf would, with the time of day unless that is midnight,
// and returns its length. It is empty unless the run starts at a date.
size_t pf_model_date(const pf_model *model, double time, char *buffer, size_t size);
// The time of an ISO date. NaN if it is none, or if the model's times have no dates.
double pf_model_time(const pf_model *model, const char *date);
// The files on disk that the model was read from, data files too. NULL past the last.
const char *pf_model_file(const pf_model *model, size_t index);

// ---- Runs

typedef struct pf_run pf_run;

// The model and the log must outlive the run. Its inputs are the defaults.
pf_status pf_run_new(const pf_model *model, pf_log *log, pf_run **run);
void pf_run_free(pf_run *run);
// Advances to the next row: PF_OK, or PF_DONE after the last. A failure stays until a reset.
pf_status pf_run_next(pf_run *run);
double pf_run_time(const pf_run *run);
// The row: one value for each of PF_COLUMNS. Valid until the run advances or is reset.
const double *pf_run_values(const pf_run *run);
// Advances through `count` times, and writes a row of PF_COLUMNS values for each to `rows`. Times
// may repeat, and a later call may go on from the last. At an event's time the row comes after the
// event.
// PF_ERROR_INPUT, with the run untouched, if a time is not finite, goes back, or lies outside the
// start and stop. Otherwise it fails as pf_run_next does. Rows that were not reached are NaN.
pf_status pf_run_at(pf_run *run, const double *times, size_t count, double *rows);
// Goes back to before the start, even after a failure, and then gives what a new run would. It
// keeps its memory, callback and jobs. `inputs` has a value for each input, which is copied, or is
// NULL for the defaults. `seed` takes the place of "seed" in a model with chance, and has no effect
// on others. PF_ERROR_INPUT if an input is not finite, or the run is linearised and is given
// inputs. A value outside a parameter's bounds gives PF_ERROR_INPUT at the first row.
pf_status pf_run_reset(pf_run *run, const double *inputs, uint64_t seed);

// Called after every step of the solver with the share of the run that is done, from 0 to 1.
// Returns false to stop the run.
typedef bool pf_progress(void *context, double done);
void pf_run_watch(pf_run *run, pf_progress *progress, void *context);
// Before the first row: lets a large model use up to this many threads, or with 0 one for each
// processor. The default is 1. It changes no result.
void pf_run_set_jobs(pf_run *run, int jobs);

// ---- Reports: what the commands write

// Receives the text piece by piece. Returns false to stop.
typedef bool pf_writer(void *context, const char *text, size_t length);

typedef enum { PF_WIDE, PF_LONG } pf_layout;
typedef enum { PF_TEXT, PF_JSON } pf_format;

// These two carry out a new or reset run to its end. If it fails, the CSV has the rows up to then.
pf_status pf_write_csv(pf_run *run, pf_layout layout, pf_writer *write, void *context);
pf_status pf_write_ledger(pf_run *run, pf_format format, pf_writer *write, void *context);
// Which method has run so far, and what it cost.
pf_status pf_write_stats(const pf_run *run, pf_writer *write, void *context);

pf_status pf_write_summary(const pf_model *model, pf_format format, pf_log *log, pf_writer *write,
                           void *context);
pf_status pf_write_equations(const pf_model *model, pf_log *log, pf_writer *write, void *context);
// Describes the component of that name, or with NULL lists them all. `options` may be NULL.
pf_status pf_write_library(const char *name, const pf_options *options, pf_log *log,
                           pf_writer *write, void *context);

// ---- Libraries of components. `options` may be NULL; only its folders and files count.

// Fetches the git libraries of the model `name` into libraries/ beside it, records their commits in
// patchflow.lock, and writes a line for each. It runs the program `git`, and is the only function
// that reaches the network. PF_ERROR_INPUT leaves what was installed as it was.
pf_status pf_install(const char *name, const pf_options *options, pf_log *log, pf_writer *write,
                     void *context);
// Runs the tests in each file, bundled component or folder, and writes a line for each test.
// PF_ERROR_INPUT if there is none, or if any fails; the log says why.
pf_status pf_write_tests(const char *const *paths, size_t count, const pf_options *options,
                         pf_log *log, pf_writer *write, void *context);

// ---- Analysis. Each refuses a model with chance, events, delays or rates that depend on time.

// What an analysis found. Its model must outlive it.
typedef struct pf_result pf_result;

// `inputs` has a value for each input, or is NULL for the model as loaded. `progress` may be NULL.
// PF_ERROR_INPUT if the model is refused, or an input is not finite or out of bounds. After any
// failure `*result` is NULL.
pf_status pf_find_equilibria(const pf_model *model, const double *inputs, pf_log *log,
                             pf_progress *progress, void *context, pf_result **result);
// For a model that was loaded with the option "over".
pf_status pf_find_scan(const pf_model *model, const double *inputs, pf_log *log,
                       pf_progress *progress, void *context, pf_result **result);
// Unless the option "stop" was given, it may run past the model's stop time for better estimates.
// PF_ERROR_NUMERICS if that run fails.
pf_status pf_find_lyapunov(const pf_model *model, const double *inputs, pf_log *log,
                           pf_progress *progress, void *context, pf_result **result);
void pf_result_free(pf_result *result);

typedef enum { PF_STABLE, PF_NEUTRAL, PF_UNSTABLE } pf_stability;
typedef enum {
    PF_FOLD,
    PF_TRANSCRITICAL,
    PF_PITCHFORK,
    PF_HOPF,
    PF_FLIP,
    PF_BORDER
} pf_bifurcation;

// The last index varies fastest. [2] is a complex number, and a period is 0 where there is none.
typedef enum {
    PF_SEARCH_IS_COMPLETE, // of equilibria or a scan: 1 if no equilibrium can have been missed

    PF_EQUILIBRIA_STATES,       // [equilibrium][stock]
    PF_EQUILIBRIA_STABILITY,    // [equilibrium], a pf_stability
    PF_EQUILIBRIA_ON_CONTINUUM, // [equilibrium], 1 if it stands for a continuum of them
    PF_EQUILIBRIA_AT_KINK,      // [equilibrium], 1 if the rates have no derivative there
    // Of the equilibrium `item`. A large model has only its leading modes, and no Jacobian.
    PF_EQUILIBRIUM_EIGENVALUES,  // [mode][2], the fastest growing first
    PF_EQUILIBRIUM_EIGENVECTORS, // [mode][stock][2]
    PF_EQUILIBRIUM_PERIODS,      // [mode]
    PF_EQUILIBRIUM_JACOBIAN,     // [stock][stock]; for Euler's method, all these are of one step

    PF_BRANCHES_LENGTHS,        // [branch], in points
    PF_BRANCH_PARAMETERS,       // [point] of the branch `item`
    PF_BRANCH_STATES,           // [point][stock]
    PF_BRANCH_STABILITY,        // [point], a pf_stability
    PF_BIFURCATIONS_KINDS,      // [bifurcation], a pf_bifurcation
    PF_BIFURCATIONS_PARAMETERS, // [bifurcation]
    PF_BIFURCATIONS_STATES,     // [bifurcation][stock]
    PF_BIFURCATIONS_PERIODS,    // [bifurcation]
    PF_ORBITS_PARAMETERS,       // [orbit]; only a discrete model has orbits
    PF_ORBITS_PERIODS,          // [orbit], in steps
    PF_ORBIT_STATES,            // [step][stock] of the orbit `item`

    PF_LYAPUNOV_EXPONENTS,     // [exponent], the largest first
    PF_LYAPUNOV_UNCERTAINTIES, // [exponent]
    PF_LYAPUNOV_DIMENSION,     // Kaplan and Yorke's; NaN if it needs more exponents
    PF_LYAPUNOV_SPAN,          // the two times between which they are averaged
} pf_array;

// Returns the array's whole length, and writes up to `capacity` of its values. It is empty if it
// belongs to another analysis, or `item` is past the last. Arrays that name no `item` ignore it.
size_t pf_result_array(const pf_result *result, pf_array array, size_t item, double *values,
                       size_t capacity);
// Writes what the analysis's command does. PF_STOPPED if the writer refuses.
pf_status pf_write_result(const pf_result *result, pf_format format, pf_log *log, pf_writer *write,
                          void *context);

// These find a result and write it. `progress` is given the writer's context.
pf_status pf_write_equilibria(const pf_model *model, pf_format format, pf_log *log,
                              pf_progress *progress, pf_writer *write, void *context);
pf_status pf_write_scan(const pf_model *model, pf_format format, pf_log *log, pf_progress *progress,
                        pf_writer *write, void *context);
pf_status pf_write_lyapunov(const pf_model *model, pf_format format, pf_log *log,
                            pf_progress *progress, pf_writer *write, void *context);

// Like pf_run_new, for the model linearised about the equilibrium nearest its start, which the log
// names. Such a run has no ledger.
pf_status pf_run_new_linearized(const pf_model *model, pf_log *log, pf_run **run);

// ---- Studies

typedef struct pf_study pf_study;

// Reads and checks a file or a bundled study, and its model. `options` win over its `set` and
// `run`; they may be NULL, and are not kept. Any number of threads may run batches of one study at
// once.
pf_status pf_study_load(const char *name, const pf_options *options, pf_log *log, pf_study **study);
void pf_study_free(pf_study *study);
// The files on disk that the study and its model were read from. NULL past the last.
const char *pf_study_file(const pf_study *study, size_t index);

// ---- Batches: set one up, run it once, and then ask for what else it found

typedef struct pf_batch pf_batch;

typedef enum { PF_RESULTS, PF_TRAJECTORIES } pf_sheet;

typedef enum {
    PF_JOBS,           // threads; by default one for each processor
    PF_MAX_STEPS,      // a scenario that needs more fails; by default a million
    PF_SHARDS,         // do only one of this many shares, for pf_write_merged to join
    PF_SHARD,          // which one, from 1; set it after PF_SHARDS
    PF_SUMMARISE,      // 1 to gather what pf_write_batch_summary needs
    PF_SUMMARISE_EACH, // likewise for pf_write_scenario_summaries
} pf_batch_setting;

typedef enum { PF_SCENARIOS, PF_SCENARIOS_DONE, PF_SCENARIOS_FAILED } pf_batch_tally;

// The study and the log must outlive the batch. Callbacks come on the thread that runs it.
pf_status pf_batch_new(const pf_study *study, pf_log *log, pf_batch **batch);
void pf_batch_free(pf_batch *batch);
pf_status pf_batch_set(pf_batch *batch, pf_batch_setting setting, int64_t value);
// Asks for a CSV file: a row for each scenario, or the rows of every scenario's run.
void pf_batch_output(pf_batch *batch, pf_sheet sheet, pf_writer *write, void *context);
// `progress` is called several times a second.
void pf_batch_watch(pf_batch *batch, pf_progress *progress, void *context);

// PF_OK even if some scenarios failed. What is written does not depend on the threads or ranks.
pf_status pf_batch_run(pf_batch *batch);
// Of its own shard, if it is one.
size_t pf_batch_count(const pf_batch *batch, pf_batch_tally what);
// The mean and quantiles of each metric.
pf_status pf_write_batch_summary(pf_batch *batch, pf_format format, pf_writer *write,
                                 void *context);
// CSV with a row for each scenario and metric: the mean, its standard error and the quantiles over
// the scenario's replicates.
pf_status pf_write_scenario_summaries(pf_batch *batch, pf_writer *write, void *context);
// In place of pf_batch_run: runs the scenarios that Sobol indices need, and writes those.
pf_status pf_write_sensitivity(pf_batch *batch, pf_format format, pf_writer *write, void *context);

// ---- Resuming. These come after all the setting up.

// Differs between batches whose files, options or settings differ in meaning. Docs, comments,
// layout and the version of patchflow do not count.
uint64_t pf_batch_fingerprint(const pf_batch *batch);
// True if pf_batch_fingerprint gave this for the same batch, in this release or an earlier one.
bool pf_batch_matches(const pf_batch *batch, uint64_t fingerprint);
// Reads the files that a batch with a matching fingerprint left unfinished;
// `paths[PF_TRAJECTORIES]` is NULL if there are none. Gives how many bytes of each to keep. The run
// writes what follows them.
pf_status pf_batch_recall(pf_batch *batch, const char *const paths[2], uint64_t kept[2]);

// ---- Several processes

// Each passes one whole message, and waits if it must. They return false to stop.
typedef bool pf_sender(void *context, int rank, const char *bytes, size_t size);
typedef bool pf_receiver(void *context, int rank, pf_writer *write, void *write_context);

// Shares the work among `size` processes of one build, which have loaded the same study. Rank 0 is
// used like any batch. The others take PF_JOBS and PF_MAX_STEPS, and then just call pf_batch_run.
pf_status pf_batch_join(pf_batch *batch, int rank, int size, pf_sender *send, pf_receiver *receive,
                        void *context);

// These refuse, before they write anything, files that are not exactly the shards of one batch.
pf_status pf_write_merged(const char *const *paths, size_t count, pf_log *log, pf_writer *write,
                          void *context);
pf_status pf_write_merged_summary(const char *const *paths, size_t count, pf_format format,
                                  pf_log *log, pf_writer *write, void *context);
pf_status pf_write_merged_scenario_summaries(const char *const *paths, size_t count, pf_log *log,
                                             pf_writer *write, void *context);

// ---- Pictures

// PNG and PDF reach the writer as bytes, not as text.
typedef enum { PF_SVG, PF_PNG, PF_PDF } pf_picture;

// What to draw, and in which format.
typedef struct pf_plot pf_plot;

// Fails if the format needs cairo, and that cannot be loaded.
pf_status pf_plot_new(pf_picture format, pf_log *log, pf_plot **plot);
void pf_plot_free(pf_plot *plot);
// Takes a flag of the plot command without its dashes, and its value: ("phase", "rabbits,foxes").
// "log" and "series" ignore theirs. Only the form of the value is checked here.
pf_status pf_plot_set(pf_plot *plot, const char *name, const char *value, pf_log *log);
void pf_plot_watch(pf_plot *plot, pf_progress *progress, void *context);

// Runs the model. If the numerics fail after the start, the picture shows the run up to then.
pf_status pf_write_plot(const pf_model *model, const pf_plot *plot, pf_log *log, pf_writer *write,
                        void *context);
// The bifurcation diagram of what pf_write_scan writes.
pf_status pf_write_scan_plot(const pf_model *model, const pf_plot *plot, pf_log *log,
                             pf_writer *write, void *context);

// True if the name leads to a study rather than a model. False for a pipe, which it would use up.
bool pf_is_study(const char *name, const pf_options *options);
// Runs the scenarios. PF_OK unless all of them fail; `failed`, unless NULL, gets how many did.
pf_status pf_write_study_plot(const pf_study *study, const pf_plot *plot, size_t *failed,
                              pf_log *log, pf_writer *write, void *context);

typedef enum { PF_DIAGRAM_SVG, PF_DIAGRAM_DOT } pf_diagram_format;

// Draws the model in stock-and-flow notation. Parts are opened `depth` levels deep, or with -1 as
// deep as stays readable. For SVG this runs Graphviz's program `dot`, which is looked for in PATH.
pf_status pf_write_diagram(const pf_model *model, pf_diagram_format format, int depth, pf_log *log,
                           pf_writer *write, void *context);

// Writes one self-contained HTML page. `name` is what the model was loaded by. The page quotes the
// log, and is whole even if the model's run fails, which gives PF_ERROR_NUMERICS.
pf_status pf_write_report(const pf_model *model, const char *name, pf_log *log, pf_writer *write,
                          void *context);

// ---- Fitting and optimising

// How to search. A zeroed one asks for the defaults.
typedef struct {
    int64_t starts, jobs;
    uint64_t seed;
    bool profiles;         // a fit's intervals come from the profile likelihood
    int64_t chains, draws; // with any chains a fit samples its posterior; the draws are of each
    pf_progress *progress; // or NULL; it runs from 0 to 1 in each stage
    void *context;
} pf_search;

// A model, data, and what to estimate from them.
typedef struct pf_fit pf_fit;

// As pf_is_study, which is true of a fit as well.
bool pf_is_fit(const char *name, const pf_options *options);
// Reads and checks a fit file. The log must outlive the fit, and gets all its later messages.
pf_status pf_fit_load(const char *name, const pf_options *options, pf_log *log, pf_fit **fit);
void pf_fit_free(pf_fit *fit);
// The files that were read from disk. NULL past the last.
const char *pf_fit_file(const pf_fit *fit, size_t index);
// Shares the starts as pf_batch_join does scenarios. All call pf_fit_run; rank 0 gets the results.
pf_status pf_fit_join(pf_fit *fit, int rank, int size, pf_sender *send, pf_receiver *receive,
                      void *context);
// Once for each fit. PF_ERROR_NUMERICS if every start fails. The result does not depend on `jobs`.
pf_status pf_fit_run(pf_fit *fit, const pf_search *search);
// True after a run that succeeded, or that was stopped with some best estimates so far.
bool pf_fit_has_estimates(const pf_fit *fit);

// These need the estimates, and the second needs chains too; without, they give PF_ERROR_INPUT.
pf_status pf_write_fit(const pf_fit *fit, pf_format format, pf_writer *write, void *context);
pf_status pf_write_posterior(const pf_fit *fit, pf_writer *write, void *context);
// `path` is where the model will be stored: it names other files from there.
pf_status pf_write_fitted_model(const pf_fit *fit, const char *path, pf_writer *write,
                                void *context);
pf_status pf_write_fit_plot(const pf_fit *fit, const pf_plot *plot, pf_writer *write,
                            void *context);
// One self-contained HTML page, which quotes the log.
pf_status pf_write_fit_report(const pf_fit *fit, pf_writer *write, void *context);

// Writes the best choice of a study that has `choose`. PF_ERROR_NUMERICS if none is allowed.
pf_status pf_write_optimum(const pf_study *study, const pf_search *search, pf_format format,
                           pf_log *log, pf_writer *write, void *context);

// ---- Other tools' formats

// Converts an XMILE file to YAML. Nothing is written unless the result loads. No other file is
// read. The log gets a warning wherever results may differ from those of the file's own tool.
pf_status pf_write_imported(const char *path, pf_log *log, pf_writer *write, void *context);

// Writes SBML Level 3 Version 2, with a steady start as its solved values. If the model has
// something that SBML cannot say, it logs what, writes nothing and gives PF_ERROR_INPUT.
pf_status pf_write_sbml(const pf_model *model, pf_log *log, pf_writer *write, void *context);

// ---- For interactive front ends

// Each is "" if the file gives none.
const char *pf_model_doc(const pf_model *model);
const char *pf_model_column_unit(const pf_model *model, size_t column);
bool pf_model_column_is_stock(const pf_model *model, size_t column);
// An "every" for smooth curves: it keeps the model's own rows, and gives at least this many. For
// Euler's method, the step.
double pf_model_fine_spacing(const pf_model *model, double rows);

typedef enum { PF_FIELD_ARROW, PF_FIELD_X_RESTS, PF_FIELD_Y_RESTS } pf_field_line;
// `ends` has x and y of one end, then of the other. An arrow is short, and gives only a direction.
typedef void pf_segment(void *context, pf_field_line line, const double ends[4]);

// Gives the direction field and the nullclines of two columns, from box[0] to box[1] in x and from
// box[2] to box[3] in y. Gives nothing unless they are stocks whose rates depend on them alone.
pf_status pf_model_field(const pf_model *model, const size_t columns[2], const double box[4],
                         pf_log *log, pf_segment *take, void *context);

// A slider for each parameter and starting value, and one for the stop time. Many instances of one
// declaration share a slider.
typedef struct pf_sliders pf_sliders;

typedef enum {
    PF_SLIDER_PATH, // as "set" takes it, or "--stop"
    PF_SLIDER_UNIT,
    PF_SLIDER_DOC,
} pf_slider_text;

typedef enum { PF_SLIDER_VALUE, PF_SLIDER_LOW, PF_SLIDER_HIGH, PF_SLIDER_STEP } pf_slider_number;

typedef enum {
    PF_SLIDER_START,   // of a stock
    PF_SLIDER_SWITCH,  // declared as true or false
    PF_SLIDER_DERIVED, // follows other parameters until it is set
    PF_SLIDER_MIXED,   // its instances differ, and the value is their mean
    PF_SLIDER_SHAPES,  // a table, a filter, an index or a run setting reads it
} pf_slider_trait;

// The model must outlive them. Past `most`, the rest are left out.
pf_status pf_sliders_new(const pf_model *model, size_t most, pf_log *log, pf_sliders **sliders);
void pf_sliders_free(pf_sliders *sliders);
size_t pf_sliders_count(const pf_sliders *sliders);
// `index` must be below the count. A text that the file does not give is "".
const char *pf_sliders_text(const pf_sliders *sliders, size_t index, pf_slider_text what);
double pf_sliders_number(const pf_sliders *sliders, size_t index, pf_slider_number what);
bool pf_sliders_has(const pf_sliders *sliders, size_t index, pf_slider_trait trait);

#ifdef __cplusplus
}
#endif

#endif
