/* The page's style sheet, and the table that compares the layouts. */
#include "report/page.h"

#include "report/figures.h"

enum { MOST_COLUMNS = 9 }; /* of metrics in one table, so that it fits upright paper */

static const char page_head[] =
    "<!DOCTYPE html>\n<html lang='en'><head><meta charset='utf-8'>\n"
    "<meta http-equiv='Content-Security-Policy' "
    "content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n"
    "<meta name='viewport' content='width=device-width, initial-scale=1'><link rel='icon' href='data:,'>\n"
    "<title>Layout readability</title>";

/* clang-format off */
static const char style[] =
    "<style>\n"
    "body{font:15px/1.45 system-ui,sans-serif;color:" INK ";background:#fff;max-width:1120px;margin:2em auto;"
    "padding:0 1.5em;print-color-adjust:exact;-webkit-print-color-adjust:exact}\n"
    "h1{font-size:1.6em;margin:0 0 .6em}h2{font-size:1.2em;margin:2em 0 .1em;overflow-wrap:anywhere}\n"
    "p,figcaption,caption{color:#515a66;font-size:.88em}p{margin:.4em 0 1em;overflow-wrap:anywhere}\n"
    "figcaption b,caption{color:" INK "}a{color:" BLUE ";text-decoration:none}\n"
    "table{border-collapse:collapse;width:100%;font-size:.88em;font-variant-numeric:tabular-nums;"
    "border-top:2px solid;border-bottom:2px solid}\n"
    "caption{text-align:left;font-size:1em;font-weight:700;padding-bottom:.3em}\n"
    "th,td{text-align:right;padding:.3em .5em;white-space:nowrap}\n"
    "th{white-space:normal;vertical-align:bottom;font-weight:600;border-bottom:1px solid}\n"
    "th:first-child,td:first-child{text-align:left}small{display:block;font-weight:400;color:#515a66}\n"
    ".scroll{overflow-x:auto;margin-bottom:1.2em}.comparison tbody tr:nth-child(even){background:#f6f7f9}\n"
    ".comparison td:first-child{white-space:normal;overflow-wrap:anywhere;min-width:9em;width:20%}\n"
    ".best{font-weight:700;background:#d5e9f7}\n"
    ".worst td:first-child{max-width:0;width:65%;overflow:hidden;text-overflow:ellipsis}\n"
    ".row{display:grid;grid-template-columns:repeat(auto-fit,minmax(260px,1fr));gap:1.5em;margin-bottom:1.4em;"
    "align-items:start}\n"
    ".lists{grid-template-columns:repeat(auto-fill,minmax(16em,1fr))}\n"
    "figure{margin:0}svg{display:block;width:100%;margin-bottom:.4em}\n"
    ".drawing,.heat{border:1px solid #d5d9df;box-sizing:border-box}\n"
    ".drawing text{text-anchor:middle;fill:" INK ";pointer-events:none}\n"
    ".histogram text,.shepard text{font-size:12px;fill:#515a66}.grid{stroke:#e6e9ed}.axis{stroke:#515a66}\n"
    ".mark{stroke:" VERMILION ";stroke-width:1.5;stroke-dasharray:4 3}.spread{stroke:" BLUE "}\n"
    ".part{fill:none;stroke:" INK ";stroke-width:2;stroke-dasharray:8 5}\n"
    ".crossings{fill:#fff0;stroke:" PURPLE "}.passes{fill:" YELLOW ";stroke:#000}\n"
    ".overlap{fill:" VERMILION "}.groups{fill:#515a660f;stroke:#515a66}.labels{fill:" GREEN "26;stroke:" GREEN "}\n"
    ".faults td{white-space:normal;overflow-wrap:anywhere}.faults{margin-bottom:1.4em}\n"
    ".faults tr>:nth-child(2){text-align:left;width:75%}summary{font-size:.88em;color:" BLUE ";cursor:pointer}\n"
    ".own{position:relative;margin:30px 0}.own img{display:block;margin:auto}\n"
    ".own svg{position:absolute;top:0;height:100%}.own svg,.drawing:has(.numbers){overflow:visible}\n"
    ".numbers{fill:" VERMILION ";stroke:" VERMILION "}\n"
    ".numbers g text{fill:#fff;stroke:none;font-weight:700;text-anchor:middle}\n"
    ".key{white-space:nowrap;margin-right:.6em}.key i{display:inline-block;height:.75em}.ramp{width:6em}\n"
    ".dot{width:.75em;border-radius:50%;border:1px solid #000;box-sizing:border-box}\n"
    ".dot.node{background:" BLUE "4d;border-color:" BLUE "}.dot.occluded{background:" VERMILION "99}\n"
    ".dot.crossing{border:2px solid " PURPLE "}\n"
    ".dot.pass{background:" YELLOW ";border-radius:0;transform:rotate(45deg) scale(.9)}\n"
    ".dot.overlap,.dot.label,.dot.group{border-radius:0}.dot.overlap{background:" VERMILION "}\n"
    ".dot.label{background:" GREEN "26;border-color:" GREEN "}.dot.group{background:#515a660f;border-color:#515a66}\n"
    ".study span{font-weight:400;font-size:.85em}.study tfoot{border-top:1px solid}.study th{overflow-wrap:anywhere}\n"
    ".means text{font-size:12px;fill:#515a66}.key svg{display:inline;width:14px;margin:0 .2em 0 0}\n"
    "@media(max-width:1000px){.comparison{font-size:max(1.2vw,9px)}}\n"
    "@media print{body{font-size:10px;margin:0;padding:0}.comparison{font-size:8.5px}.scroll{overflow:visible}"
    "section{break-before:page}tr,figure,.worst{break-inside:avoid}}\n"
    "</style></head><body>\n<h1>Layout readability</h1>\n";
/* clang-format on */

typedef struct {
  unsigned metric;
  best_score top;
} column;

static bool has_diagrams(const legible_report *r) {
  bool found = false;
  for (size_t i = 0; i < r->count; i++) found |= r->rows[i].is_diagram;
  return found;
}

/* A project's diagrams show different things, so none of them is the best. */
static bool are_rivals(const legible_report *r) {
  bool are_alike = true;
  for (size_t i = 1; i < r->count; i++) {
    const double *first = r->rows[0].scored.facts;
    const double *other = r->rows[i].scored.facts;
    are_alike &= other[LEGIBLE_FACT_NODES] == first[LEGIBLE_FACT_NODES] &&
                 other[LEGIBLE_FACT_EDGES] == first[LEGIBLE_FACT_EDGES];
  }
  return r->count > 1 && (are_alike || !has_diagrams(r));
}

/* Of the metrics that any layout has. */
static size_t list_columns(const legible_report *r, column *columns) {
  size_t count = 0;
  for (unsigned metric = 0; metric < LEGIBLE_METRIC_COUNT && r->count; metric++) {
    column c = {metric};
    for (size_t i = 0; i < r->count; i++)
      update_best(&c.top, r->rows[i].scored.scores.of[metric], &lg_metrics[metric].about);
    c.top.differs &= are_rivals(r);
    if (!isnan(c.top.best.value)) columns[count++] = c;
  }
  return count;
}

/* The length of the folder that all names start with, if they are long enough to need that left out. */
static size_t common_folder(const legible_report *r) {
  size_t size = SIZE_MAX, longest = 0;
  for (const report_row *row = r->rows; row < r->rows + r->count; row++) {
    size_t shared = 0;
    for (size_t i = 0; row->name[i] && row->name[i] == r->rows->name[i]; i++)
      if (row->name[i] == '/' && row->name[i + 1]) shared = i + 1;
    size = MIN(size, shared);
    longest = MAX(longest, strlen(row->name));
  }
  return longest > 24 ? size : 0;
}

const char *lg_mark_of(legible_accuracy accuracy) {
  static const char *const marks[] = {[LEGIBLE_IS_EXACT] = "",
                                      [LEGIBLE_IS_LOWER_BOUND] = "&ge; ",
                                      [LEGIBLE_IS_UPPER_BOUND] = "&le; ",
                                      [LEGIBLE_IS_ESTIMATE] = "~ ",
                                      [LEGIBLE_IS_MISSING] = "&ndash;"};
  return marks[accuracy];
}

static void write_cell(FILE *out, const report_row *row, column c) {
  const score s = row->scored.scores.of[c.metric];
  char number[NUMBER_SIZE];
  fprintf(out, "<td%s>%s", is_best(&c.top, s, &lg_metrics[c.metric].about) ? " class='best'" : "",
          lg_mark_of(s.accuracy));
  if (s.count >= 0)
    fputs(grouped(number, s.count), out);
  else if (!isnan(s.value))
    fprintf(out, fabs(s.value) < 1e3 ? "%.6f" : "%.7g", s.value);
  if (!isnan(s.error)) fprintf(out, "<small>&plusmn; %.6f</small>", s.error);
  fputs("</td>", out);
}

static void write_row(FILE *out, const report_row *row, size_t folder, const column *first,
                      const column *past) {
  fprintf(out, "<tr><td><a href='#layout%zu' ", row->serial);
  lg_put_text(out, "title='", row->name, "'>");
  lg_put_text(out, "", row->name + folder, "</a></td>");
  for (const column *c = first; c < past; c++) write_cell(out, row, *c);
  fputs("</tr>\n", out);
}

static void write_table(FILE *out, const legible_report *r, const column *first, const column *past) {
  const size_t folder = common_folder(r);
  fputs("<div class='scroll'><table class='comparison'><thead><tr><th>Layout</th>", out);
  for (const column *c = first; c < past; c++) {
    const legible_metric_info *about = &lg_metrics[c->metric].about;
    lg_put_text(out, "<th title='", about->meaning, "'>");
    lg_put_text(
        out, "", about->title,
        about->lower_is_better ? "<small>&darr; better</small></th>" : "<small>&uarr; better</small></th>");
  }
  fputs("</tr></thead>\n", out);
  for (int comes_first = 1; comes_first >= 0; comes_first--)
    for (const report_row *row = r->rows; row < r->rows + r->count; row++)
      if ((row->has_faults || r->is_sorted) == comes_first) write_row(out, row, folder, first, past);
  fputs("</table></div>\n", out);
}

static void write_footnote(FILE *out, const legible_report *r) {
  double sources = 0;
  bool has_bounds = false, has_estimated_labels = false;
  for (const report_row *row = r->rows; row < r->rows + r->count; row++) {
    sources = fmax(sources, row->scored.facts[LEGIBLE_FACT_SAMPLE]);
    has_bounds |= !isnan(row->scored.facts[LEGIBLE_FACT_STRIP_WIDTH]);
    has_estimated_labels |= row->scored.facts[LEGIBLE_FACT_ESTIMATED_LABELS] > 0;
  }
  fputs("<p>", out);
  if (has_estimated_labels)
    fputs("The label counts marked ~ are estimates: the file does not give the size of every label. ", out);
  if (sources > 0)
    fprintf(out, "Values marked ~ are estimates from %.0f sources, with their standard errors. ", sources);
  if (are_rivals(r)) fputs("The best value of each metric is in bold. ", out);
  if (has_bounds)
    fputs("Crossings in this table are a lower bound, from the strips method.", out);
  else
    fputs(has_estimated_labels ? "Other counts are exact." : "Counts are exact.", out);
  fprintf(out, " Scored by legible %s.</p>\n", legible_version());
}

void lg_open_page(FILE *out) {
  fputs(page_head, out);
  fputs(style, out);
}

static void write_scores(FILE *out, const legible_report *r) {
  column columns[LEGIBLE_METRIC_COUNT];
  const size_t count = list_columns(r, columns);
  const size_t tables = divide_up(count, MOST_COLUMNS);
  for (size_t i = 0; i < tables; i++)
    write_table(out, r, columns + count * i / tables, columns + count * (i + 1) / tables);
  write_footnote(out, r);
}

static void write_sections(FILE *out, const legible_report *r, bool with_faults) {
  for (size_t i = 0; i < r->count; i++)
    if (r->rows[i].has_faults == with_faults) fputs(r->rows[i].section, out);
}

/* The diagrams that need mending come before all else. */
bool lg_write_page(FILE *out, const void *report) {
  const legible_report *r = report;
  size_t faulty = 0;
  for (size_t i = 0; i < r->count; i++) faulty += r->rows[i].has_faults;
  lg_open_page(out);
  if (has_diagrams(r) && r->count > 1)
    fprintf(out, "<p>Diagrams with faults: %zu of %zu.</p>\n", faulty, r->count);
  write_sections(out, r, true);
  if (faulty) fputs("<h2>Scores</h2>\n", out);
  write_scores(out, r);
  write_sections(out, r, false);
  fputs("</body></html>\n", out);
  return true;
}
