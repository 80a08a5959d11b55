// Exact readability metrics for 2D graph layouts. js/pack.js adds the types that come from the library's tables.
export as namespace legible;

/** A position: x and y as d3 has them, or a pair. */
export type Point = { x?: number; y?: number } | readonly number[];

/** Nodes, or x, y, x, y, ... */
export type Positions<Node = Point> = readonly Node[] | Float64Array | Float32Array;

/** A node, its index or its id. */
export type End = object | number | string;

/** Links, pairs of ends, or the indices source, target, source, target, ... */
export type Links = readonly ({ source: End; target: End } | readonly End[])[] | Uint32Array | Int32Array | Uint16Array;

export interface Options<Node = Point> extends TableOptions {
  /** What the ends of links are matched to. */
  id?: (node: Node, index: number) => string | number;
  /** The default is the metrics that have `isDefault`. */
  metrics?: "all" | Metric | readonly Metric[];
  /** One for all nodes, or one for each. */
  radius?: number | ArrayLike<number> | ((node: Node, index: number) => number);
  /** Of each link, for weighted_stress. */
  lengths?: ArrayLike<number> | ((link: any, index: number) => number);
}

export interface GreadabilityScores {
  crossing: number;
  crossingAngle: number;
  angularResolutionMin: number;
  angularResolutionDev: number;
}

/** As the function of Greadability.js. Without `id`, ends are nodes or indices. */
export function greadability<Node extends Point>(
  nodes: readonly Node[],
  links: Links,
  id?: (node: Node, index: number) => string | number
): GreadabilityScores;

/** Scores one layout. */
export function score<Node extends Point>(nodes: Positions<Node>, links: Links, options?: Options<Node>): Scores;

/** Keeps a graph between scores. Without `positions`, a method reads the nodes where they are now. */
export class Scorer<Node extends Point = Point> {
  constructor(nodes: Positions<Node> | number, links: Links, options?: Options<Node>);
  score(positions?: Positions): Scores;
  /** Values in the order of the nodes. */
  perNode(positions?: Positions): NodeValues;
  /** Values in the order of the links. A repeated link has those of the first, and a loop has 0. */
  perEdge(positions?: Positions): EdgeValues;
}

export const metrics: readonly {
  key: Metric;
  title: string;
  isCount: boolean;
  lowerIsBetter: boolean;
  isDefault: boolean;
}[];

export const version: string;
