// Collects the spans that llhttp reports in the head of a request.

#include <llhttp.h>
#include <stddef.h>

struct span { const char *start; size_t length; };
struct spans { struct span *next, *end; };

static int on_span(llhttp_t *parser, const char *start, size_t length) {
    struct spans *spans = parser->data;
    if (spans->next == spans->end) return -1;
    *spans->next++ = (struct span){start, length};
    return 0;
}

static int stop(llhttp_t *parser) { return HPE_PAUSED; }

static const llhttp_settings_t settings = {
    .on_method = on_span,
    .on_url = on_span,
    .on_version = on_span,
    .on_header_field = on_span,
    .on_header_value = on_span,
    .on_headers_complete = stop,
};

// Gives the number of spans, or -1 if there is no whole head.
int llhttp_head(const char *input, size_t length, struct span *first, unsigned room) {
    struct spans spans = {first, first + room};
    llhttp_t parser;
    llhttp_init(&parser, HTTP_REQUEST, &settings);
    parser.data = &spans;
    return llhttp_execute(&parser, input, length) == HPE_PAUSED ? spans.next - first : -1;
}

#ifndef __unix__
// The boards link no C library.
void abort(void) { __builtin_trap(); }
#endif
