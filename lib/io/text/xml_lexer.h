/* As much XML as networks need: elements in order, without their namespace prefixes. No entity is
 * ever defined or fetched. */
#ifndef NR_IO_TEXT_XML_LEXER_H
#define NR_IO_TEXT_XML_LEXER_H

#include "io/text/text.h"

typedef struct nr_xml {
    const nr_text *text;
    const char *at;
    const char *place; /* of the element in hand */
    nr_span name;      /* empty at the end of the document */
    int32_t depth;     /* of the element in hand; 1 is the root */
    const char *attributes;
    bool empty; /* it closed itself */
    int32_t open_count;
    nr_span open[NR_MAX_NESTING];
    nr_buffer value;
} nr_xml;

nr_xml nr_xml_make(const nr_text *text);

/* The name of the root element: "?" if the text ends before it, empty if the text is no XML. */
nr_span nr_xml_root(const nr_text *text);

/* Goes to the next element to open, at any depth. */
netrel_status nr_xml_next(nr_xml *xml);
#define NR_EACH_XML_ELEMENT(xml) NR_EACH(nr_xml_next(xml), (xml)->name.length > 0)

/* These two give a value that is valid until the next call of either. */

/* An attribute of the element in hand; `at` is NULL if it has none. */
netrel_status nr_xml_attribute(nr_xml *xml, const char *name, nr_span *value);

/* The text of the element in hand, up to its first child. */
netrel_status nr_xml_content(nr_xml *xml, nr_span *value);

/* Appends text with its character references replaced, as XML and GML write them. */
void nr_add_unescaped(nr_buffer *buffer, nr_span raw);

#endif
