/* A study for people: a table for each metric, as text, Markdown or LaTeX. */
#include "output/escape.h"
#include "output/study_results.h"

enum { CELL_SIZE = 3 * NUMBER_SIZE };

typedef struct table_style table_style;

struct table_style {
  void (*put_name)(FILE *out, const char *text);
  void (*open)(FILE *out, const study_table *t, const table_style *style);
  const char *row_start, *between, *row_end;
  const char *before_best, *after_best, *after_others, *plus_minus;
  const char *marks[LEGIBLE_IS_MISSING + 1];          /* by accuracy */
  const char *rule_start, *rule_of_column, *rule_end; /* below the header */
  const char *above_ranks, *close;
  bool pads; /* its cells, so that columns line up */
};

/* The last row has the mean ranks. */
static const char *cell_text(char text[CELL_SIZE], const study_table *t, const table_style *style, size_t row,
                             size_t method) {
  const bool is_rank = row == t->graph_count;
  const double mean = in_cell(t, row, method, is_rank ? LEGIBLE_STUDY_MEAN_RANK : LEGIBLE_STUDY_MEAN);
  if (isnan(mean)) return "";
  if (is_rank) {
    snprintf(text, CELL_SIZE, "%.2f%s", mean, style->after_others);
    return text;
  }
  const double sd = in_cell(t, row, method, LEGIBLE_STUDY_SD);
  const bool is_best = in_cell(t, row, method, LEGIBLE_STUDY_IS_BEST) == 1;
  char numbers[2][NUMBER_SIZE];
  snprintf(text, CELL_SIZE, "%s%s%s%s%s%s", style->marks[accuracy_in(t, row, method)],
           is_best ? style->before_best : "", shown_number(numbers[0], t, mean, mean),
           is_best ? style->after_best : style->after_others, isnan(sd) ? "" : style->plus_minus,
           isnan(sd) ? "" : shown_number(numbers[1], t, mean, sd));
  return text;
}

static const char *row_name(const study_table *t, size_t row) {
  return row < t->graph_count ? t->graphs[row] : "mean rank";
}

static int width_of_column(const study_table *t, const table_style *style, size_t method) {
  char text[CELL_SIZE];
  int width = plain_width(t->methods[method]);
  for (size_t row = 0; row <= t->graph_count; row++) {
    const int own = plain_width(cell_text(text, t, style, row, method));
    width = MAX(width, own);
  }
  return width;
}

/* Column 0 has the names. Columns beyond these are not padded. */
enum { PADDED_COLUMNS = 256 };
typedef int column_widths[PADDED_COLUMNS];

static void pad(FILE *out, const column_widths widths, size_t column, const char *text) {
  if (column < PADDED_COLUMNS) fprintf(out, "%*s", MAX(widths[column] - plain_width(text), 0), "");
}

static void write_header(FILE *out, const study_table *t, const table_style *style,
                         const column_widths widths) {
  fprintf(out, "%sgraph", style->row_start);
  pad(out, widths, 0, "graph");
  for (size_t method = 0; method < t->method_count; method++) {
    fputs(style->between, out);
    pad(out, widths, method + 1, t->methods[method]);
    style->put_name(out, t->methods[method]);
  }
  fprintf(out, "%s\n%s", style->row_end, style->rule_start);
  for (size_t method = 0; method < t->method_count; method++) fputs(style->rule_of_column, out);
  fputs(style->rule_end, out);
}

static void write_row(FILE *out, const study_table *t, const table_style *style, const column_widths widths,
                      size_t row) {
  char room[CELL_SIZE];
  fputs(style->row_start, out);
  style->put_name(out, row_name(t, row));
  pad(out, widths, 0, row_name(t, row));
  for (size_t method = 0; method < t->method_count; method++) {
    const char *text = cell_text(room, t, style, row, method);
    fputs(style->between, out);
    pad(out, widths, method + 1, text);
    fputs(text, out);
  }
  fprintf(out, "%s\n", style->row_end);
}

static void write_one_table(FILE *out, const study_table *t, const table_style *style) {
  column_widths widths = {0};
  for (size_t row = 0; style->pads && row <= t->graph_count; row++)
    widths[0] = MAX(widths[0], plain_width(row_name(t, row)));
  for (size_t method = 0; style->pads && method < MIN(t->method_count, PADDED_COLUMNS - 1); method++)
    widths[method + 1] = width_of_column(t, style, method);
  style->open(out, t, style);
  write_header(out, t, style, widths);
  for (size_t row = 0; row < t->graph_count; row++) write_row(out, t, style, widths, row);
  fputs(style->above_ranks, out);
  write_row(out, t, style, widths, t->graph_count);
  fputs(style->close, out);
}

static void write_tables(FILE *out, const study_results *s, const table_style *style) {
  study_table t = s->table;
  int written = 0;
  for (t.metric = 0; t.metric < LEGIBLE_METRIC_COUNT; t.metric++) {
    if (!(s->metrics >> t.metric & 1)) continue;
    if (written++) fputc('\n', out);
    choose_decimals(&t);
    write_one_table(out, &t, style);
  }
}

/* Each table says what it shows, since it may be copied alone. */
static void put_caption(FILE *out, const study_table *t, const table_style *style) {
  static const char *const meanings[LEGIBLE_IS_MISSING] = {[LEGIBLE_IS_LOWER_BOUND] = "a lower bound",
                                                           [LEGIBLE_IS_UPPER_BOUND] = "an upper bound",
                                                           [LEGIBLE_IS_ESTIMATE] = "an estimate"};
  const legible_metric_info *about = legible_about_metric(t->metric);
  const table_survey found = survey_table(t);
  const double ranked = in_cell(t, 0, 0, LEGIBLE_STUDY_RANKED_GRAPHS);
  fprintf(out, "%s (%s is better)", about->title, about->lower_is_better ? "lower" : "higher");
  if (found.most_runs > 1) {
    fputs(": mean and standard deviation of ", out);
    if (found.fewest_runs < found.most_runs) fprintf(out, "%.0f to ", found.fewest_runs);
    fprintf(out, "%.0f runs", found.most_runs);
  }
  fputc('.', out);
  for (int accuracy = 0; accuracy < LEGIBLE_IS_MISSING; accuracy++)
    if (meanings[accuracy] && found.accuracies >> accuracy & 1)
      fprintf(out, " %sis %s.", style->marks[accuracy], meanings[accuracy]);
  if (ranked < (double)t->graph_count) fprintf(out, " Ranks use %.0f of %zu graphs.", ranked, t->graph_count);
}

static void open_with_caption(FILE *out, const study_table *t, const table_style *style) {
  put_caption(out, t, style);
  fputs("\n\n", out);
}

static void open_in_latex(FILE *out, const study_table *t, const table_style *style) {
  fputs("\\begin{table}\n\\centering\n\\caption{", out);
  put_caption(out, t, style);
  fprintf(out, "}\n\\label{tab:%s}\n\\begin{tabular}{l*{%zu}{r}}\n\\toprule\n",
          legible_metric_name(t->metric), t->method_count);
}

/* clang-format off */
void write_study_text(FILE *out, const study_results *s) {
  static const table_style style = {
    put_plain, open_with_caption,
    .row_start = "", .between = "   ", .row_end = "",
    .before_best = "", .after_best = "*", .after_others = " ", .plus_minus = " +- ",
    .marks = {"", ">= ", "<= ", "~ ", ""},
    .rule_start = "", .rule_of_column = "", .rule_end = "", .above_ranks = "", .close = "",
    .pads = true};
  write_tables(out, s, &style);
  fputs("\n* the best, where they differ.\n", out);
}

void write_study_markdown(FILE *out, const study_results *s) {
  static const table_style style = {
    put_markdown, open_with_caption,
    .row_start = "| ", .between = " | ", .row_end = " |",
    .before_best = "**", .after_best = "**", .after_others = "", .plus_minus = " ± ",
    .marks = {"", "≥ ", "≤ ", "≈ ", ""},
    .rule_start = "|---|", .rule_of_column = "--:|", .rule_end = "\n", .above_ranks = "", .close = ""};
  write_tables(out, s, &style);
}

void write_study_latex(FILE *out, const study_results *s) {
  static const table_style style = {
    put_latex, open_in_latex,
    .row_start = "", .between = " & ", .row_end = " \\\\",
    .before_best = "\\textbf{", .after_best = "}", .after_others = "", .plus_minus = " $\\pm$ ",
    .marks = {"", "$\\geq$ ", "$\\leq$ ", "$\\approx$ ", ""},
    .rule_start = "\\midrule", .rule_of_column = "", .rule_end = "\n", .above_ranks = "\\midrule\n",
    .close = "\\bottomrule\n\\end{tabular}\n\\end{table}\n"};
  fputs("% Needs \\usepackage{booktabs}\n", out);
  write_tables(out, s, &style);
}
/* clang-format on */
