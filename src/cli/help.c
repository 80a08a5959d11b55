/* The text of --help. */
#include "cli/settings.h"

static const char usage[] =
    "Scores how readable a 2D graph layout is.\n"
    "\n"
    "Usage:\n"
    "  legible [OPTIONS] FILE...                       one layout per file; - is standard input\n"
    "  legible [OPTIONS] --edges FILE --nodes FILE...  an edge list and tables of positions\n"
    "  legible [OPTIONS] --edges FILE --random-layout SEED\n"
    "\n"
    "Examples:\n"
    "  legible layout.json\n"
    "  sfdp graph.gv | legible -\n"
    "  mmdc -i a.mmd -o a.svg && legible a.svg\n"
    "  legible --sort edge_crossings --report report.html a.gexf b.gexf\n"
    "  legible --edges edges.csv --nodes first.csv --nodes second.csv --format csv\n"
    "  legible --strict --fail-if 'edge_crossings>100' layout.gv\n"
    "\n"
    "Scoring:\n"
    "  --metrics KEY,...     compute only these metrics (listed below), or all, or diagram\n"
    "  --hops H              the size of a neighbourhood, in hops (default: 2)\n"
    "  --sample K, --seed S  estimate both stresses and neighborhood_preservation from K random\n"
    "                        source nodes (2 or more), with standard errors\n"
    "  --as-drawn            use edge bends, curves and node shapes\n"
    "  --margin M            take M off every side of each shape for the occlusion counts (default: 0)\n"
    "  --curve-tolerance T   largest error when a curve is cut into lines (default: side / 10000)\n"
    "  --radius R|file       node radius, in layout units (default: 0.1 * side / sqrt(nodes))\n"
    "  --ideal-angle A       ideal crossing angle, in degrees (default: 70)\n"
    "  --method M            for crossings: exact (default), pairs (tests every pair), strips (lower bound)\n"
    "  --strip-width W       width of a strip (default: side / 1000)\n"
    "  --orientation O       direction of the strips: vertical (default), horizontal or both\n"
    "  In the defaults, side is the longer side of the layout's bounding box.\n"
    "\n"
    "Output:\n"
    "  --format F            text (default), json, csv or greadability\n"
    "  --sort KEY            list the layouts from best to worst\n"
    "  --fail-if CONDITION   exit with status 3 if CONDITION is true; may be repeated\n"
    "  --per-node FILE       write the values for each node, as CSV\n"
    "  --per-edge FILE       write the values for each edge, as CSV\n"
    "  --per-crossing FILE   write each crossing's edges, point and angle, as CSV\n"
    "  --per-fault FILE      write each overlap and pass with the names of its parts, as CSV\n"
    "  --max-crossings N     refuse to list more than N crossings or faults (default: 10 million)\n"
    "  --report FILE         write a self-contained HTML report\n"
    "  -q, --quiet           no notes and no progress bar\n"
    "  An output FILE of - is standard output; the scores then go to standard error.\n"
    "\n"
    "Input:\n"
    "  --strict              fail if a file is ambiguous or only partly understood\n"
    "  --input-format F      json, dot, svg, plain, gexf, graphml, gml, pajek, mtx or dimacs\n"
    "  --edge-format F       list, adjacency-list, adjacency-matrix, two-rows, metis or dimacs\n"
    "                        (both formats are detected by default)\n"
    "  --ends id|index|index1  whether edges name nodes by id, by index from 0, or by index from 1\n"
    "  --header H            which tables have a header row, if ambiguous: edges, nodes, both or none\n"
    "  --anchor centre|corner  which point of a node a JSON position is (default: detected)\n"
    "  --y-axis up|down      which way y points in the report (default: as in the file's tool)\n"
    "  --encoding NAME       the text encoding of a file that declares none, such as cp1251\n"
    "  --decimal point|comma the decimal mark, if it is ambiguous\n"
    "  --id-column C, --x-column C, --y-column C, --size-column C, --source-column C, --target-column C\n"
    "                        a table column, by name or by number from 1; or a node attribute\n"
    "\n"
    "Hardware:\n"
    "  --threads N           use at most N threads (default: one per available core)\n"
    "  --backend B           auto (default), cpu or cuda\n"
    "  --gpus 0,1            the CUDA devices to use\n"
    "  --reduce HOW          what adds several GPUs' totals: auto (default), nccl or host\n"
    "  --timeout SECONDS     how long to wait for NCCL (default: 60)\n"
    "  --no-mpi              do not use MPI, even under mpirun or srun (or set LEGIBLE_NO_MPI=1)\n"
    "  --self-test           check each GPU and NCCL against the CPU, and time them\n"
    "\n"
    "  -h, --help, --version\n"
    "\n";

static const char statuses[] =
    "\nExit status: 0 success, 1 bad input or a failed run, 2 bad usage, 3 a --fail-if condition was true.\n";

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
  list_metrics(out, "Metrics:\n", true, false);
  list_metrics(out, "\nMetrics that are computed when named, or under --metrics all:\n", false, false);
  list_metrics(out, "\nMetrics for diagrams. They imply --as-drawn, and are the default for SVG:\n", false,
               true);
  fputs(statuses, out);
}
