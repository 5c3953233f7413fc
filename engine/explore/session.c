#include "explore/session.h"

#include "explore/reply.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

const char SESSION_TOO_LARGE[] =
    "patchflow: error: the model has more than 500000 stocks and flows, the limit for explore\n"
    "  help: make it smaller with --set, or use 'patchflow plot'\n";

// ---- Following the files

static uint64_t mix(uint64_t stamp, uint64_t number) {
    return (stamp ^ number) * 0x100000001b3;
}

// The inode shows a file that an editor has replaced within one tick of the clock.
static uint64_t stamp_files(const pf_model *model) {
    uint64_t stamp = 1;
    const char *path;
    for (size_t i = 0; (path = pf_model_file(model, i)); i++) {
        struct stat file = {0};
        (void)stat(path, &file);
        stamp = mix(mix(stamp, (uint64_t)file.st_size), file.st_ino);
        stamp = mix(mix(stamp, (uint64_t)file.st_ctim.tv_sec), (uint64_t)file.st_ctim.tv_nsec);
    }
    return stamp;
}

bool session_fits(const pf_model *model) {
    return pf_model_count(model, PF_STOCKS) + pf_model_count(model, PF_FLOWS) <= SESSION_MAX_SIZE;
}

static void adopt(Session *session, pf_model *model, pf_sliders *sliders) {
    pf_sliders_free(session->sliders);
    pf_model_free(session->model);
    session->model = model;
    session->sliders = sliders;
}

// Gives the messages.
static const char *load(Session *session, pf_log *log) {
    const Arguments *arguments = session->arguments;
    pf_model *model = NULL;
    pf_sliders *sliders = NULL;
    bool is_loaded =
        pf_model_load(arguments->operands[0], arguments->options, log, &model) == PF_OK;
    bool is_too_large = is_loaded && !session_fits(model);
    session->is_broken = !is_loaded || is_too_large ||
                         pf_sliders_new(model, REQUEST_MAX_SETTINGS, log, &sliders) != PF_OK;
    if (session->is_broken)
        pf_model_free(model);
    else
        adopt(session, model, sliders);
    return is_too_large ? SESSION_TOO_LARGE : pf_log_text(log);
}

// A model that fails does not say which files it read, so it is tried again every time. The stamp
// is from before the reading, so that no save slips between; a new file costs one more reading.
void session_refresh(Session *session) {
    uint64_t stamp = session->model ? stamp_files(session->model) : 0;
    if (session->model && !session->is_broken && stamp == session->stamp)
        return;
    pf_log *log = pf_log_new();
    char *messages = log ? strdup(load(session, log)) : NULL;
    pf_log_free(log);
    if (!messages)
        return;
    if (!session->is_broken || !session->messages || strcmp(messages, session->messages) != 0)
        session->version++;
    free(session->messages);
    session->messages = messages;
    session->stamp = stamp;
}

void session_free(Session *session) {
    adopt(session, NULL, NULL);
    free(session->messages);
}

// ---- What the page is told

static void describe_slider(const pf_sliders *sliders, size_t i, FILE *reply) {
    reply_string(reply, "{\"path\":", pf_sliders_text(sliders, i, PF_SLIDER_PATH));
    reply_string(reply, ",\"unit\":", pf_sliders_text(sliders, i, PF_SLIDER_UNIT));
    reply_string(reply, ",\"doc\":", pf_sliders_text(sliders, i, PF_SLIDER_DOC));
    reply_number(reply, ",\"value\":", pf_sliders_number(sliders, i, PF_SLIDER_VALUE));
    reply_number(reply, ",\"low\":", pf_sliders_number(sliders, i, PF_SLIDER_LOW));
    reply_number(reply, ",\"high\":", pf_sliders_number(sliders, i, PF_SLIDER_HIGH));
    reply_number(reply, ",\"step\":", pf_sliders_number(sliders, i, PF_SLIDER_STEP));
    reply_truth(reply, ",\"isStart\":", pf_sliders_has(sliders, i, PF_SLIDER_START));
    reply_truth(reply, ",\"isSwitch\":", pf_sliders_has(sliders, i, PF_SLIDER_SWITCH));
    reply_truth(reply, ",\"isDerived\":", pf_sliders_has(sliders, i, PF_SLIDER_DERIVED));
    reply_truth(reply, ",\"isMixed\":", pf_sliders_has(sliders, i, PF_SLIDER_MIXED));
    reply_put(reply, "}");
}

static void describe_flags(const Arguments *arguments, FILE *reply) {
    size_t count = 0;
    for (const GivenFlag *given = arguments->flags;
         given < arguments->flags + arguments->flag_count; given++) {
        if (!given->flag->is_option)
            continue;
        reply_item(reply, count++);
        reply_string(reply, "[", given->flag->name);
        reply_string(reply, ",", given->value);
        reply_put(reply, "]");
    }
}

void session_describe(const Session *session, FILE *reply) {
    reply_number(reply, "{\"version\":", session->version);
    reply_string(reply, ",\"name\":", session->arguments->operands[0]);
    reply_string(reply, ",\"doc\":", pf_model_doc(session->model));
    reply_truth(reply, ",\"isBroken\":", session->is_broken);
    reply_string(reply, ",\"messages\":", session->messages);
    reply_put(reply, ",\"flags\":[");
    describe_flags(session->arguments, reply);
    reply_put(reply, "],\"sliders\":[");
    for (size_t i = 0; i < pf_sliders_count(session->sliders); i++) {
        reply_item(reply, i);
        describe_slider(session->sliders, i, reply);
    }
    reply_put(reply, "]}");
}

// ---- What the page may set

// The engine itself holds a value to its `min` and `max`.
static const char *check_setting(const pf_sliders *sliders, SliderSetting setting) {
    for (size_t i = 0; i < pf_sliders_count(sliders); i++) {
        if (strcmp(pf_sliders_text(sliders, i, PF_SLIDER_PATH), setting.path) != 0)
            continue;
        bool is_in_range = setting.value >= pf_sliders_number(sliders, i, PF_SLIDER_LOW) &&
                           setting.value <= pf_sliders_number(sliders, i, PF_SLIDER_HIGH);
        return is_in_range || !pf_sliders_has(sliders, i, PF_SLIDER_SHAPES)
                   ? NULL
                   : "a parameter that shapes the model must stay within its slider's range; "
                     "start explore with --set to go further";
    }
    return "the model has no slider with that path";
}

const char *session_check(const Session *session, const RunRequest *request) {
    const char *fault = NULL;
    for (int i = 0; i < request->setting_count && !fault; i++)
        fault = check_setting(session->sliders, request->settings[i]);
    return fault;
}
