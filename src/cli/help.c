/* The text of --help. */
#include <string.h>

#include "cli/settings.h"

static const char usage[] =
    "Scores how readable a 2D graph layout is.\n"
    "\n"
    "Usage:\n"
    "  legible [OPTIONS] FILE...                       one layout per file; - is standard input\n"
    "  legible [OPTIONS] --edges FILE --nodes FILE...  an edge list and tables of positions\n"
    "  legible [OPTIONS] --edges FILE --random-layout SEED\n"
    "  legible [OPTIONS] --study PATTERN...            a table of graphs by methods\n"
    "  legible [OPTIONS] --check FILE...               the faults of diagrams, for CI\n"
    "\n"
    "Examples:\n"
    "  legible layout.json\n"
    "  sfdp graph.gv | legible -\n"
    "  legible --check --baseline accepted.txt docs/*.svg\n"
    "  legible --sort edge_crossings --report report.html a.gexf b.gexf\n"
    "  legible --edges edges.csv --nodes first.csv --nodes second.csv --format csv\n"
    "  legible --study 'runs/{graph}/{method}_{run}.gv' --metrics stress --format latex\n"
    "  legible --strict --fail-if 'edge_crossings>100' layout.gv\n";

static const struct {
  const char *heading, *footnote;
} sections[] = {
    {"Scoring", "  In the defaults, side is the longer side of the layout's bounding box.\n"},
    {"Output", "  An output FILE of - is standard output; the scores then go to standard error.\n"},
    {"Input", ""},
    {"Hardware", ""}};

static const char statuses[] =
    "\nExit status: 0 success, 1 bad input or a failed run, 2 bad usage, 3 --check found faults or --fail-if "
    "held.\n";

enum { HELP_COLUMN = 26, LINE_WIDTH = 110 };

/* The help is wrapped at spaces, and each of its lines starts in one column. */
static void describe_option(FILE *out, const legible_option_info *about, const char *section) {
  if (!about->section || strcmp(about->section, section) != 0) return;
  int column = fprintf(out, "  --%s %s", about->name, about->value ? about->value : "");
  column += fprintf(out, "%*s", MAX(HELP_COLUMN - 1 - column, 0), "");
  for (const char *rest = about->help; *rest; rest += strspn(rest, " ")) {
    const int size = (int)strcspn(rest, " ");
    if (column + 1 + size > LINE_WIDTH) column = fprintf(out, "\n%*s", HELP_COLUMN - 1, "") - 1;
    column += fprintf(out, " %.*s", size, rest);
    rest += size;
  }
  fputc('\n', out);
}

static void list_options(FILE *out) {
  for (size_t part = 0; part < LENGTH(sections); part++) {
    const char *heading = sections[part].heading;
    fprintf(out, "\n%s:\n", heading);
    for (size_t i = 0; own_flag(i); i++) describe_option(out, &own_flag(i)->about, heading);
    for (size_t i = 0; legible_about_option(i); i++) describe_option(out, legible_about_option(i), heading);
    fputs(sections[part].footnote, out);
  }
  fputs("\n  -h, --help, --version\n\n", out);
}

static void list_metrics(FILE *out, const char *heading, bool by_default, bool for_diagrams) {
  for (int metric = 0; metric < METRICS; metric++) {
    const legible_metric_info *about = about_metric(metric);
    if (about->is_default != by_default || about->is_for_diagrams != for_diagrams) continue;
    fprintf(out, "%s  %-26s %s\n", heading, about->key, about->meaning);
    heading = "";
  }
}

void write_help(FILE *out) {
  fputs(usage, out);
  list_options(out);
  list_metrics(out, "Metrics:\n", true, false);
  list_metrics(out, "\nMetrics that are computed when named, or under --metrics all:\n", false, false);
  list_metrics(out, "\nMetrics for diagrams. They imply --as-drawn, and are the default for SVG:\n", false,
               true);
  fputs(statuses, out);
}
