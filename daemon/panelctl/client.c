#include "panelctl/client.h"

#include <curl/curl.h>
#include <string.h>

#include "base/buffer.h"
#include "report/json.h"

#define CONNECT_TIMEOUT_S 10L
#define CALL_TIMEOUT_S 120L

struct client {
    struct arena *arena;
    const char *url;
    CURL *curl;
    struct curl_slist *headers;
    json_t *answer;
};

static size_t collect(char *bytes, size_t size, size_t count, void *context)
{
    buffer_append(context, bytes, size * count);
    return size * count;
}

struct client *client_open(const struct invocation *call, struct error *err)
{
    if (!call->url || !*call->url) {
        error_set(err, ERROR_INPUT, "%s needs a station: give --url, such as http://127.0.0.1:8080",
                  call->command->name);
        return NULL;
    }

    struct client *client = ARENA_NEW(call->arena, struct client, 1);
    size_t length = strlen(call->url);
    client->arena = call->arena;
    client->url = arena_strndup(call->arena, call->url, length - (call->url[length - 1] == '/'));
    client->curl = curl_easy_init();
    if (!client->curl) {
        error_set(err, ERROR_STATION, "libcurl cannot start");
        return NULL;
    }

    client->headers = curl_slist_append(NULL, "Content-Type: application/json");
    curl_easy_setopt(client->curl, CURLOPT_HTTPHEADER, client->headers);
    curl_easy_setopt(client->curl, CURLOPT_PROTOCOLS_STR, "http,https");
    curl_easy_setopt(client->curl, CURLOPT_PROXY, ""); /* a station is never behind one */
    curl_easy_setopt(client->curl, CURLOPT_CONNECTTIMEOUT, CONNECT_TIMEOUT_S);
    curl_easy_setopt(client->curl, CURLOPT_TIMEOUT, CALL_TIMEOUT_S);
    curl_easy_setopt(client->curl, CURLOPT_WRITEFUNCTION, collect);
    return client;
}

void client_close(struct client *client)
{
    if (!client)
        return;
    json_decref(client->answer);
    curl_easy_cleanup(client->curl);
    curl_slist_free_all(client->headers);
}

static bool transfer(struct client *client, const char *method, const char *url,
                     const struct buffer *body, struct buffer *answer, struct error *err)
{
    CURL *curl = client->curl;

    curl_easy_setopt(curl, CURLOPT_URL, url);
    curl_easy_setopt(curl, CURLOPT_WRITEDATA, answer);
    if (strcmp(method, "GET") == 0)
        curl_easy_setopt(curl, CURLOPT_HTTPGET, 1L);
    else
        curl_easy_setopt(curl, CURLOPT_POSTFIELDS, buffer_text(body));
    curl_easy_setopt(curl, CURLOPT_CUSTOMREQUEST, method);

    CURLcode result = curl_easy_perform(curl);
    bool bad_url = result == CURLE_URL_MALFORMAT || result == CURLE_UNSUPPORTED_PROTOCOL;
    return result == CURLE_OK || fail(err, bad_url ? ERROR_INPUT : ERROR_STATION, "%s: %s",
                                      client->url, curl_easy_strerror(result));
}

static bool take_answer(struct client *client, const struct buffer *text, struct error *err)
{
    long status = 0;

    curl_easy_getinfo(client->curl, CURLINFO_RESPONSE_CODE, &status);
    json_decref(client->answer);
    client->answer = json_loadb(buffer_text(text), text->length, 0, NULL);
    if (!json_is_object(client->answer))
        return fail(err, ERROR_STATION, "%s: this is not a paneld (status %ld)", client->url,
                    status);
    if (status / 100 == 2)
        return true;
    return fail(err, status == 400 || status == 413 ? ERROR_INPUT : ERROR_STATION, "%s: %s",
                client->url, text_field(client->answer, "error"));
}

json_t *client_call(struct client *client, const char *method, json_t *body, struct error *err,
                    const char *path_format, ...)
{
    struct arena arena = {0};
    struct buffer url = {.arena = &arena}, sent = {.arena = &arena}, received = {.arena = &arena};
    va_list args;

    buffer_printf(&url, "%s/api/v1", client->url);
    va_start(args, path_format);
    buffer_vprintf(&url, path_format, args);
    va_end(args);
    if (body)
        json_append(&sent, body);
    json_decref(body);

    bool ok = transfer(client, method, url.data, &sent, &received, err) &&
              take_answer(client, &received, err);
    arena_free(&arena);
    return ok ? client->answer : NULL;
}

const char *client_escape(struct client *client, const char *text)
{
    char *escaped = curl_easy_escape(client->curl, text, 0);
    const char *kept = arena_strdup(client->arena, escaped ? escaped : "");

    curl_free(escaped);
    return kept;
}

const char *text_field(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));

    return text ? text : "";
}

long integer_field(const json_t *object, const char *key)
{
    return (long)json_integer_value(json_object_get(object, key));
}
