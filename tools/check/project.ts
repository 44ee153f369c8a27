import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import type { CompilerOptions, Diagnostic, Program, SourceFile } from "typescript";
import { entrySources, isOwn } from "../bundle/resolve.js";
import { ts } from "./compiler.js";

export interface Project {
  roots: string[];
  options: CompilerOptions;
  /** Faults in the user's tsconfig.json. */
  errors: Diagnostic[];
}

/** What the bundler does, whatever a tsconfig.json says. */
function fixedOptions(): CompilerOptions {
  const entries = Object.entries(entrySources("node"));
  return {
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    moduleDetection: ts.ModuleDetectionKind.Force,
    paths: Object.fromEntries(entries.map(([name, file]) => [name, [file]])),
    isolatedModules: true,
    allowJs: true,
    checkJs: true,
    allowImportingTsExtensions: true,
    resolveJsonModule: true,
    skipLibCheck: true,
    noErrorTruncation: true,
    noEmit: true,
  };
}

/** The program's compiler options: those of the nearest tsconfig.json if that includes it, or else strict ones. */
export function projectOf(programs: string[], uses: (file: string) => void): Project {
  const defaults: CompilerOptions = { strict: true, lib: ["lib.es2023.d.ts"], types: [] };
  const lone: Project = { roots: programs, options: { ...defaults, ...fixedOptions() }, errors: [] };
  const path = ts.findConfigFile(dirname(programs[0]), ts.sys.fileExists);
  if (!path) return lone;
  uses(path);
  const config = ts.readJsonConfigFile(path, ts.sys.readFile);
  const parsed = ts.parseJsonSourceFileConfigFileContent(config, ts.sys, dirname(path), undefined, path);
  if (!parsed.fileNames.some((file) => resolve(file) === programs[0])) return lone;
  return {
    roots: [...programs, ...parsed.fileNames.filter((file) => file.endsWith(".d.ts"))],
    options: { ...defaults, ...parsed.options, ...fixedOptions() },
    errors: [...ts.getConfigFileParsingDiagnostics(parsed)],
  };
}

/** The same project with Node's typings: the user's own copy if there is one. */
export function withNodeTypes(project: Project): Project {
  const find = (from: string) => createRequire(from).resolve("@types/node/package.json");
  let manifest: string;
  try {
    manifest = find(project.roots[0]);
  } catch {
    manifest = find(import.meta.url);
  }
  return { ...project, roots: [...project.roots, join(dirname(manifest), "index.d.ts")] };
}

/** Whether the user wrote this file, as opposed to Downbeat, TypeScript or a package. */
export function isUserFile(path: string): boolean {
  return !isOwn(resolve(path)) && !/[\\/]node_modules[\\/]/.test(path);
}

/** Parsed libraries, kept for --watch: one entry for each file of Downbeat and of the packages in use. */
const libraries = new Map<string, SourceFile>();

export function createProgram(project: Project, uses: (file: string) => void): Program {
  const host = ts.createCompilerHost(project.options, true);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  host.fileExists = (path) => {
    if (isUserFile(path)) uses(path);
    return ts.sys.fileExists(path);
  };
  const { getSourceFile } = host;
  host.getSourceFile = (path, ...rest) => {
    if (isUserFile(path) || project.roots[0] === resolve(path)) {
      uses(path);
      return getSourceFile(path, ...rest);
    }
    const known = libraries.get(path);
    if (known && known.text === readFileSync(path, "utf8")) return known;
    const file = getSourceFile(path, ...rest);
    if (file) libraries.set(path, file);
    return file;
  };
  return ts.createProgram(project.roots, project.options, host);
}
