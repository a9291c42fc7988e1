// Some tools write one text as several records. Read apart, they would be copies that disagree.
import { exactValue } from '../exact-json';
import { taskOfMin } from './label-studio';
import { isList, isObject, isString, type JsonObject, JsonRecord, objectsIn } from './records';
import { isRejected } from './span-items';

/** The `_view_id` of a record that joins several answers. */
const JOINED = 'joined';

const isOfOneSpan = ({ _view_id, spans }: JsonObject) =>
  _view_id === 'ner' && isList(spans) && spans.length === 1;

/** A task of Prodigy that asks about one span says nothing of the other words. */
export const isPartlyLabelled = (value: JsonObject): boolean =>
  isOfOneSpan(value) || value._view_id === JOINED;

const withValue = ({ line, column }: JsonRecord<unknown>, value: JsonObject) =>
  new JsonRecord(value, '', line, column);

export class JoinedRecords {
  /** Label Studio's JSON-MIN has a row for each annotator of a task, one after the other. */
  private task: JsonRecord | undefined;
  /** Prodigy's answers about single spans, by their text. They come in any order. */
  private readonly answers = new Map<string, JsonRecord>();

  constructor(
    private readonly read: (record: JsonRecord<unknown>) => void,
    private readonly joinsAnswers: boolean,
  ) {}

  add(record: JsonRecord<unknown>): void {
    const { value } = record;
    if (isObject(value) && this.addRow(record, value)) return;
    this.endTask();
    const isAnswer = this.joinsAnswers && isObject(value) && isOfOneSpan(value);
    if (isAnswer && isString(value.text) && !isRejected(value)) this.addAnswer(record, value);
    else this.read(record);
  }

  finish(): void {
    this.endTask();
    for (const record of this.answers.values()) this.read(record);
    this.answers.clear();
  }

  private addRow(record: JsonRecord<unknown>, row: JsonObject): boolean {
    const task = 'annotation_id' in row && 'id' in row && taskOfMin(exactValue(record.source, row));
    if (!task) return false;
    const before = this.task?.value;
    const isSame =
      before?.id === task.id && (before?.data as JsonObject).annotation_id !== row.annotation_id;
    if (isSame)
      task.annotations = objectsIn(before!.annotations).concat(objectsIn(task.annotations));
    else this.endTask();
    this.task = withValue(record, task);
    return true;
  }

  private addAnswer(record: JsonRecord<unknown>, value: JsonObject): void {
    const text = value.text as string;
    const joined =
      this.answers.get(text) ?? withValue(record, { ...value, spans: [], _view_id: JOINED });
    const [spans, [span]] = [joined.value.spans as JsonObject[], objectsIn(value.spans)];
    const isSame = (each: JsonObject) =>
      ['start', 'end', 'label'].every((key) => each[key] === span![key]);
    if (span && !spans.some(isSame)) spans.push(span);
    this.answers.set(text, joined);
  }

  private endTask(): void {
    if (this.task) this.read(this.task);
    this.task = undefined;
  }
}
