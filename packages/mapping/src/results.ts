// Results are class instances, not object literals. A page's records all live until the page is done,
// and once V8 has seen a literal's objects last like that, it makes every later one in its old
// generation. A mapping then runs at half the speed.
import type {
  KeyCandidate,
  MappedRecord,
  Origin,
  Problem,
  RecordNode,
  Relation,
  Unit,
} from './records.ts';
import type { Json, Row } from './tables.ts';

const EMPTY: readonly never[] = [];

export class UnitResult implements Unit {
  readonly records: MappedRecord[] = EMPTY.slice();
  readonly problems: Problem[] = EMPTY.slice();
  readonly unlisted: RecordNode[] = EMPTY.slice();

  constructor(
    readonly path: string,
    readonly index: number,
    readonly isolate: () => Json,
  ) {}
}

export class RecordResult implements MappedRecord {
  readonly values: Row = {};
  readonly relations: Relation[] = EMPTY.slice();
  readonly candidates: KeyCandidate[] = EMPTY.slice();

  constructor(
    readonly node: RecordNode,
    readonly path: string,
    readonly origins: Origin[] | undefined,
  ) {}
}

export class RelationResult implements Relation {
  constructor(
    readonly field: string,
    readonly record: MappedRecord,
    readonly sourceField: string,
  ) {}
}

export class CandidateResult implements KeyCandidate {
  constructor(
    readonly value: string,
    readonly link: boolean,
    readonly sequence: number,
  ) {}
}
