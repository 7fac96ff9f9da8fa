/* Just enough of a JSON reader to check the command's output. */
#include "command.h"

#include <stdlib.h>
#include <string.h>

static const char *skip_space(const char *at)
{
    return at + strspn(at, " \n");
}

static const char *skip_string(const char *at)
{
    expect(*at == '"');
    for (at++; *at != '"'; at += *at == '\\' ? 2 : 1)
        expect((unsigned char)*at >= ' ');
    return at + 1;
}

static const char *skip_scalar(const char *at)
{
    static const char *const words[] = {"true", "false", "null"};
    for (int32_t i = 0; i < LENGTH(words); i++)
        if (strncmp(at, words[i], strlen(words[i])) == 0)
            return at + strlen(words[i]);
    size_t length = strspn(at, "0123456789+-.e");
    expect(length > 0);
    return at + length;
}

static const char *skip_key(const char *at)
{
    at = skip_string(at);
    expect(*at == ':');
    return skip_space(at + 1);
}

// NOLINTNEXTLINE(misc-no-recursion): the output nests a few levels deep
static const char *skip_value(const char *at)
{
    if (*at != '{' && *at != '[')
        return *at == '"' ? skip_string(at) : skip_scalar(at);
    char closer = *at == '{' ? '}' : ']';
    for (bool more = *(at = skip_space(at + 1)) != closer; more;) {
        at = skip_space(skip_value(closer == '}' ? skip_key(at) : at));
        more = *at == ',';
        at = skip_space(at + more);
    }
    expect(*at == closer);
    return at + 1;
}

static const char *next_member(const char *value)
{
    const char *at = skip_space(skip_value(value));
    return skip_space(at + (*at == ','));
}

static const char *member_of(const char *at, const char *step, size_t length)
{
    bool object = *at == '{';
    long wanted = strtol(step, NULL, 10), index = 0;
    if (!object && *at != '[')
        return NULL;
    for (at = skip_space(at + 1); *at != '}' && *at != ']'; index++) {
        bool found =
            object ? strncmp(at + 1, step, length) == 0 && at[length + 1] == '"' : index == wanted;
        const char *value = object ? skip_key(at) : at;
        if (found)
            return value;
        at = next_member(value);
    }
    return NULL;
}

const char *json_at(const char *json, const char *path)
{
    expect(*skip_space(skip_value(json)) == '\0');
    for (size_t length; json && *path; path += length + (path[length] == '.')) {
        length = strcspn(path, ".");
        json = member_of(json, path, length);
    }
    return json;
}

static const char *required_at(const char *json, const char *path)
{
    const char *value = json_at(json, path);
    if (!value)
        fail_at(__FILE__, __LINE__, "the output has no %s", path);
    return value;
}

double json_number(const char *json, const char *path)
{
    const char *value = required_at(json, path);
    char *end = NULL;
    double number = strtod(value, &end);
    if (end == value)
        fail_at(__FILE__, __LINE__, "%s is not a number", path);
    return number;
}

int32_t json_length(const char *json, const char *path)
{
    const char *at = required_at(json, path);
    expect(*at == '[');
    int32_t length = 0;
    for (at = skip_space(at + 1); *at != ']'; at = next_member(at))
        length++;
    return length;
}

bool json_is(const char *json, const char *path, const char *text)
{
    const char *value = required_at(json, path);
    size_t length = (size_t)(skip_value(value) - value);
    return length == strlen(text) && strncmp(value, text, length) == 0;
}
