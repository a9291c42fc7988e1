import {
  findNodeAtLocation,
  getNodeValue,
  parseTree,
  printParseErrorCode,
  type Node,
  type ParseError,
} from 'jsonc-parser';
import * as v from 'valibot';
import { InputError } from './problem';
import { describeIssue } from './schema-issue';

type Path = (string | number)[];

/** A JSON file that a person wrote: comments and trailing commas pass, and faults name their line. */
export class JsonDocument {
  private readonly root: Node;

  constructor(
    private readonly text: string,
    private readonly file: string,
  ) {
    const errors: ParseError[] = [];
    let root: Node | undefined;
    try {
      root = parseTree(text, errors, { allowTrailingComma: true });
    } catch {
      this.failAt(0, 'not valid JSON: it is nested too deeply');
    }
    const [error] = errors;
    if (error) {
      const fault = printParseErrorCode(error.error)
        .replace(/\B[A-Z]/g, ' $&')
        .toLowerCase();
      this.failAt(error.offset, `not valid JSON: ${fault}`);
    }
    this.root = root ?? this.failAt(0, 'the file is empty');
    this.refuseRepeatedKeys(this.root);
  }

  parse<Schema extends v.GenericSchema>(schema: Schema): v.InferOutput<Schema> {
    const parsed = v.safeParse(schema, getNodeValue(this.root));
    if (parsed.success) return parsed.output;
    const [issue] = parsed.issues;
    const path = (issue.path ?? []).map(({ key }) => key as string | number);
    return this.fail(
      path,
      `${path.length > 0 ? `"${path.join('.')}"` : 'the file'} ${describeIssue(issue)}`,
    );
  }

  entriesAt(path: Path): [string, unknown][] {
    const node = findNodeAtLocation(this.root, path);
    if (node?.type !== 'object') return this.fail(path, `"${path.join('.')}" must be an object`);
    return node.children!.map(({ children }) => [
      String(children![0]!.value),
      getNodeValue(children![1]!),
    ]);
  }

  keysAt(path: Path): string[] {
    return this.entriesAt(path).map(([key]) => key);
  }

  /** Blames the value at `path`, or the nearest one around it that exists. */
  fail(path: Path, cause: string): never {
    const node = findNodeAtLocation(this.root, path);
    if (!node) return this.fail(path.slice(0, -1), cause);
    return this.failAt((node.parent?.type === 'property' ? node.parent : node).offset, cause);
  }

  private failAt(offset: number, cause: string): never {
    const lines = this.text.slice(0, offset).split(/\r\n?|\n/);
    throw new InputError({
      file: this.file,
      line: lines.length,
      column: lines.at(-1)!.length + 1,
      cause,
    });
  }

  private refuseRepeatedKeys({ type, children = [] }: Node): void {
    const seen = new Set<unknown>();
    for (const child of children) {
      const key: unknown = child.children?.[0]?.value;
      if (type === 'object' && seen.size === seen.add(key).size)
        this.failAt(child.offset, `"${String(key)}" is given twice`);
      this.refuseRepeatedKeys(child);
    }
  }
}
