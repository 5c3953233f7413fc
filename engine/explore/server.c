#include "explore/server.h"

#include "explore/assets.h"
#include "explore/reply.h"
#include "explore/worker.h"

#include <arpa/inet.h>
#include <errno.h>
#include <microhttpd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum { MAX_CONNECTIONS = 64, IDLE_SECONDS = 60, TOO_LARGE = 413 };

static const char *const HEADERS[][2] = {
    {"Content-Security-Policy", "default-src 'none'; script-src 'self'; style-src 'self'; "
                                "connect-src 'self'; img-src data:; base-uri 'none'; "
                                "form-action 'none'; frame-ancestors 'none'"},
    {"Cross-Origin-Resource-Policy", "same-origin"},
    {"X-Content-Type-Options", "nosniff"},
    {"Cache-Control", "no-store"},
};

typedef struct MHD_Connection Connection;
typedef enum MHD_Result Result;

// What has come of one request.
typedef struct {
    char body[REQUEST_MAX_BYTES];
    size_t length;
    RunRequest request;
} Upload;

// ---- Responses

static Result respond(Connection *connection, unsigned status, const char *type, const void *bytes,
                      size_t size) {
    // The bytes are only copied, but the function does not say const.
    union {
        const void *given;
        void *taken;
    } buffer = {bytes};
    struct MHD_Response *response =
        MHD_create_response_from_buffer(size, buffer.taken, MHD_RESPMEM_MUST_COPY);
    if (!response)
        return MHD_NO;
    bool is_whole = MHD_add_response_header(response, "Content-Type", type);
    for (size_t i = 0; i < sizeof HEADERS / sizeof *HEADERS && is_whole; i++)
        is_whole = MHD_add_response_header(response, HEADERS[i][0], HEADERS[i][1]);
    Result result = is_whole ? MHD_queue_response(connection, status, response) : MHD_NO;
    MHD_destroy_response(response);
    return result;
}

static Result refuse(Connection *connection, unsigned status, const char *reason) {
    return respond(connection, status, "text/plain; charset=utf-8", reason, strlen(reason));
}

// Gives NULL, or why it could not write the JSON.
typedef const char *Compose(const Session *session, const RunRequest *request, FILE *reply);

static Result respond_json(Connection *connection, Compose *compose, const Session *session,
                           const RunRequest *request) {
    char *json = NULL;
    size_t size = 0;
    FILE *reply = open_memstream(&json, &size);
    if (!reply)
        return MHD_NO;
    const char *fault = compose(session, request, reply);
    bool is_cut = ferror(reply);
    if (fclose(reply) != 0 || is_cut)
        fault = "out of memory";
    Result result = fault ? refuse(connection, MHD_HTTP_SERVICE_UNAVAILABLE, fault)
                          : respond(connection, MHD_HTTP_OK, "application/json", json, size);
    free(json);
    return result;
}

static const char *compose_version(const Session *session, const RunRequest *request, FILE *reply) {
    (void)request;
    reply_number(reply, "", session->version);
    return NULL;
}

static const char *compose_model(const Session *session, const RunRequest *request, FILE *reply) {
    (void)request;
    session_describe(session, reply);
    return NULL;
}

// ---- Routes

// The URL is only ever compared, so no request can name a file.
static Result get(Session *session, Connection *connection, const char *url) {
    for (const Asset *asset = ASSETS; asset->url; asset++)
        if (strcmp(url, asset->url) == 0)
            return respond(connection, MHD_HTTP_OK, asset->type, asset->bytes, asset->size);
    Compose *compose = strcmp(url, "/version") == 0 ? compose_version
                       : strcmp(url, "/model") == 0 ? compose_model
                                                    : NULL;
    if (!compose)
        return refuse(connection, MHD_HTTP_NOT_FOUND, "there is no such page");
    session_refresh(session);
    return respond_json(connection, compose, session, NULL);
}

static Result run(const Session *session, Connection *connection, Upload *upload) {
    const char *fault = request_parse(&upload->request, upload->body, upload->length);
    if (!fault)
        fault = session_check(session, &upload->request);
    return fault ? refuse(connection, MHD_HTTP_BAD_REQUEST, fault)
                 : respond_json(connection, worker_answer, session, &upload->request);
}

static const char *header(Connection *connection, const char *name) {
    return MHD_lookup_connection_value(connection, MHD_HEADER_KIND, name);
}

static Result begin(const Server *server, Connection *connection, const char *url,
                    const char *method, void **upload) {
    if (!request_is_local(header(connection, "Host"), header(connection, "Origin"), server->port))
        return refuse(connection, MHD_HTTP_FORBIDDEN, "use the address that explore printed");
    if (strcmp(method, "GET") == 0 || strcmp(method, "HEAD") == 0)
        return get(server->session, connection, url);
    if (strcmp(method, "POST") != 0 || strcmp(url, "/run") != 0)
        return refuse(connection, MHD_HTTP_NOT_FOUND, "there is no such action");
    const char *length = header(connection, "Content-Length");
    if (length && strtoull(length, NULL, 10) > REQUEST_MAX_BYTES)
        return refuse(connection, TOO_LARGE, "the request is longer than 65536 bytes");
    *upload = calloc(1, sizeof(Upload));
    return *upload ? MHD_YES : MHD_NO;
}

// Called with the headers, then with each piece of the body, then with none.
static Result handle(void *context, Connection *connection, const char *url, const char *method,
                     const char *version, const char *piece, size_t *size, void **state) {
    (void)version;
    const Server *server = context;
    Upload *upload = *state;
    if (!upload)
        return begin(server, connection, url, method, state);
    if (*size == 0)
        return run(server->session, connection, upload);
    if (*size > sizeof upload->body - upload->length)
        return MHD_NO;
    memcpy(upload->body + upload->length, piece, *size);
    upload->length += *size;
    *size = 0;
    return MHD_YES;
}

static void finish(void *context, Connection *connection, void **state,
                   enum MHD_RequestTerminationCode how) {
    (void)context, (void)connection, (void)how;
    free(*state);
    *state = NULL;
}

// ---- Listening

int server_listen(Server *server, unsigned port) {
    struct sockaddr_in address = {.sin_family = AF_INET,
                                  .sin_port = htons((uint16_t)port),
                                  .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    int listener = socket(AF_INET, SOCK_STREAM, 0);
    if (listener < 0)
        return errno;
    if (setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) != 0 ||
        bind(listener, (struct sockaddr *)&address, size) != 0 ||
        listen(listener, MAX_CONNECTIONS) != 0 ||
        getsockname(listener, (struct sockaddr *)&address, &size) != 0) {
        int reason = errno;
        close(listener);
        return reason;
    }
    *server = (Server){.port = ntohs(address.sin_port), .listener = listener};
    return 0;
}

bool server_start(Server *server, Session *session) {
    server->session = session;
    server->daemon =
        MHD_start_daemon(MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_ITC, 0, NULL, NULL, handle, server,
                         MHD_OPTION_LISTEN_SOCKET, server->listener, MHD_OPTION_NOTIFY_COMPLETED,
                         finish, NULL, MHD_OPTION_CONNECTION_LIMIT, (unsigned)MAX_CONNECTIONS,
                         MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)IDLE_SECONDS, MHD_OPTION_END);
    return server->daemon != NULL;
}

void server_stop(Server *server) {
    MHD_stop_daemon(server->daemon);
}
