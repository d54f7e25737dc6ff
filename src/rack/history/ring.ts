import type { Value } from "../../drivers/command.js";
import { CONTROL_NAMES, isSwitch, showControl, SOURCE } from "../../drivers/controls.js";
import { ORIGIN_KINDS, type Origin } from "../origin.js";

/** Moves of one level by one origin, no further apart than this, are a drag. */
const DRAG_SECONDS = 3;
/** A group's drag moves its rooms in turn, so each one's entry lies this far back at most. */
const MOST_DRAGGED = 48;

/** An entry has two texts and three numbers. The last of those packs the control and the origin's kind. */
const TEXTS = 2;
const NUMBERS = 3;

export interface Change {
  readonly zone: string;
  readonly control: string;
  readonly to: Value | null;
  readonly secondsAgo: number;
  readonly by: Origin;
}

/** The latest changes. Its texts are ones that exist already, so adding an entry allocates nothing. */
export class ChangeRing {
  private readonly texts: (string | undefined)[];
  private readonly numbers: Int32Array;
  private count = 0;

  constructor(private readonly size: number) {
    this.texts = new Array<string | undefined>(size * TEXTS).fill(undefined);
    this.numbers = new Int32Array(size * NUMBERS);
  }

  add(zone: string, control: number, to: number, by: Origin, seconds: number): void {
    const { texts, numbers, size } = this;
    const what = (control << 8) | ORIGIN_KINDS.indexOf(by.kind);
    const last = isSwitch(control) || control === SOURCE ? -1 : this.latestOf(zone, control);
    const isDrag =
      last >= 0 &&
      numbers[last * NUMBERS + 2] === what &&
      texts[last * TEXTS + 1] === by.name &&
      seconds - numbers[last * NUMBERS] <= DRAG_SECONDS;
    const at = isDrag ? last : this.count++ % size;
    texts[at * TEXTS] = zone;
    texts[at * TEXTS + 1] = by.name;
    numbers[at * NUMBERS] = seconds;
    numbers[at * NUMBERS + 1] = to;
    numbers[at * NUMBERS + 2] = what;
  }

  /** Places for `entry`, newest first. A drag counts from its last move. */
  places(): number[] {
    const { count, size, numbers } = this;
    return Array.from({ length: Math.min(count, size) }, (_, age) => age)
      .sort(
        (one, other) =>
          numbers[this.placeOf(other) * NUMBERS] - numbers[this.placeOf(one) * NUMBERS] || one - other,
      )
      .map((age) => this.placeOf(age));
  }

  entry(place: number, seconds: number): Change {
    const { texts, numbers } = this;
    const what = numbers[place * NUMBERS + 2];
    return {
      zone: texts[place * TEXTS] as string,
      control: CONTROL_NAMES[what >> 8],
      to: showControl(what >> 8, numbers[place * NUMBERS + 1]),
      secondsAgo: seconds - numbers[place * NUMBERS],
      by: { kind: ORIGIN_KINDS[what & 0xff], name: texts[place * TEXTS + 1] },
    };
  }

  private placeOf(age: number): number {
    return (this.count - 1 - age) % this.size;
  }

  private latestOf(zone: string, control: number): number {
    const { texts, numbers, count, size } = this;
    const oldest = Math.max(0, count - Math.min(size, MOST_DRAGGED));
    for (let number = count - 1; number >= oldest; number--) {
      const at = number % size;
      if (numbers[at * NUMBERS + 2] >> 8 === control && texts[at * TEXTS] === zone) return at;
    }
    return -1;
  }
}
