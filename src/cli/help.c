#include "cli/settings.h"

static const char usage[] =
    "Scores how readable a 2D graph layout is.\n"
    "\n"
    "Usage:\n"
    "  legible [OPTIONS] FILE...                       one layout a file; - is standard input\n"
    "  legible [OPTIONS] --edges FILE --nodes FILE...  an edge list and tables of positions\n"
    "  legible [OPTIONS] --edges FILE --random-layout SEED\n"
    "\n"
    "Examples:\n"
    "  legible layout.json\n"
    "  sfdp graph.gv | legible -\n"
    "  legible --sort edge_crossings --report report.html a.gexf b.gexf\n"
    "  legible --edges edges.csv --nodes first.csv --nodes second.csv --format csv\n"
    "  legible --strict --fail-if 'edge_crossings>100' layout.gv\n"
    "\n"
    "Scoring:\n"
    "  --metrics KEY,...     only these, of the metrics below; or all\n"
    "  --hops H              the reach of a neighbourhood (default: 2)\n"
    "  --sample K, --seed S  estimate the metrics that use hops from K sources (2 or more), with errors\n"
    "  --as-drawn            follow the edges' bends and curves, and the nodes' shapes\n"
    "  --curve-tolerance T   how far pieces may stray from a curve (default: longer side / 10000)\n"
    "  --radius R|file       of nodes, in layout units (default: 0.1 * longer side / sqrt(nodes))\n"
    "  --ideal-angle A       of crossings, in degrees (default: 70)\n"
    "  --method M            exact (default), pairs (tests every pair) or strips (a lower bound)\n"
    "  --strip-width W       for strips (default: longer side / 1000)\n"
    "  --orientation O       for strips: vertical (default), horizontal or both\n"
    "\n"
    "Output:\n"
    "  --format F            text (default), json, csv or greadability\n"
    "  --sort KEY            list the layouts from best to worst\n"
    "  --fail-if CONDITION   exit with status 3 if it holds; may be repeated\n"
    "  --per-node FILE       write the details of each node, as CSV\n"
    "  --per-edge FILE       write the details of each edge, as CSV\n"
    "  --per-crossing FILE   write each crossing's edges, point and angle, as CSV\n"
    "  --max-crossings N     refuse to list more than this (default: 10 million)\n"
    "  --report FILE         write a self-contained HTML report\n"
    "                        as any FILE here, - is standard output; the scores then go to stderr\n"
    "  -q, --quiet           no notes and no progress bar\n"
    "\n"
    "Input:\n"
    "  --strict              fail if a reading is doubtful, or something in a file is not understood\n"
    "  --input-format F      json, dot, plain, gexf, graphml, gml, pajek, mtx or dimacs (default: detected)\n"
    "  --edge-format F       list, adjacency-list, adjacency-matrix, two-rows or metis (default: detected)\n"
    "  --ends id|index|index1  what an edge's ends are: ids, or places in the list of nodes from 0 or 1\n"
    "  --header H            the tables whose doubtful first row is a header: edges, nodes, both or none\n"
    "  --anchor centre|corner  the point of a node that JSON gives (default: by its writer)\n"
    "  --y-axis up|down      which way y points in the report (default: by the file's writer)\n"
    "  --encoding NAME       the code page of a file that declares none, such as cp1251\n"
    "  --decimal point|comma the decimal mark, where the file leaves it open\n"
    "  --id-column C, --x-column C, --y-column C, --size-column C, --source-column C, --target-column C\n"
    "                        a table's column, by name or by number from 1; or a node's attribute\n"
    "\n"
    "Hardware:\n"
    "  --threads N           at most this many (default: the cores the process may use)\n"
    "  --backend B           auto (default), cpu or cuda\n"
    "  --gpus 0,1            the CUDA devices to share the work\n"
    "  --timeout SECONDS     how long to wait for NCCL (default: 60)\n"
    "  --no-mpi              work alone, even under mpirun or srun (or set LEGIBLE_NO_MPI=1)\n"
    "  --self-test           check each GPU and NCCL against the CPU, and time them\n"
    "\n"
    "  -h, --help, --version\n"
    "\n";

static const char statuses[] =
    "\nExit status: 0 done, 1 bad input or a failed run, 2 bad usage, 3 a --fail-if condition held.\n";

static void list_metrics(FILE *out, const char *heading, bool by_default) {
  for (int metric = 0; metric < METRICS; metric++) {
    const legible_metric_info *about = about_metric(metric);
    if (about->is_default != by_default) continue;
    fprintf(out, "%s  %-26s %s\n", heading, about->key, about->meaning);
    heading = "";
  }
}

void write_help(FILE *out) {
  fputs(usage, out);
  list_metrics(out, "Metrics:\n", true);
  list_metrics(out, "\nMetrics that are computed when named, or under --metrics all:\n", false);
  fputs(statuses, out);
}
