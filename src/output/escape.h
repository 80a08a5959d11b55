/* Escapes untrusted text, such as node ids and file names, for a terminal, JSON, CSV, Markdown or LaTeX.
 * Bytes that are not UTF-8 become U+FFFD. */
#pragma once

#include <stdio.h>

/* Without control characters or those that reorder text. */
void put_plain(FILE *out, const char *text);
int plain_width(const char *text); /* in characters */

void put_json_string(FILE *out, const char *text);

/* Quoted if need be, and behind an apostrophe if a spreadsheet would take it for a formula. */
void put_csv_field(FILE *out, const char *text);

void put_markdown(FILE *out, const char *text);

/* pdfLaTeX has few letters beyond ASCII, so it shows the code of any other. XeTeX and LuaTeX show them all.
 */
void put_latex(FILE *out, const char *text);
