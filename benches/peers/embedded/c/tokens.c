// jsmn at its fastest and strictest: parent links spare it a search at each comma and bracket.

#define JSMN_STATIC
#define JSMN_STRICT
#define JSMN_PARENT_LINKS
#include JSMN_PATH

int jsmn_tokens(const char *input, size_t length, jsmntok_t *tokens, unsigned room) {
    jsmn_parser parser;
    jsmn_init(&parser);
    return jsmn_parse(&parser, input, length, tokens, room);
}
