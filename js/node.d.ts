// As much of Node as the scripts use. Not every Node comes with its declarations.
declare module "fs" {
  function existsSync(path: string): boolean;
  function mkdirSync(path: string, options: { recursive: boolean }): void;
  function readdirSync(path: string): string[];
  function readFileSync(path: string): { toString(encoding: string): string };
  function readFileSync(path: string, encoding: string): string;
  function writeFileSync(path: string, text: string): void;
}

declare module "path" {
  function join(...parts: string[]): string;
  function resolve(path: string): string;
}

declare const __dirname: string;
declare const process: { argv: string[]; hrtime: { bigint(): bigint } };
