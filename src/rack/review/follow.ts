import { Invalid } from "../../json/invalid.js";
import type { Faults } from "../../settings/common.js";
import { referencesIn } from "../../settings/references.js";
import { sourceNumberOf, storedSource } from "../../settings/sources.js";
import type { Rack } from "../rack.js";
import type { Edit } from "./edits.js";
import { type Inputs, inputsOf } from "./inputs.js";
import { Wording } from "./wording.js";

type Source = string | number;

/** One room's sources before and after an edit. A room that has just joined a group is compared with another. */
interface Move {
  readonly before: Inputs;
  readonly after: Inputs;
  /** The source that was meant, by its old number. */
  readonly meant: number;
}

/**
 * Keeps each reference on the source that it meant: a name follows a rename, and a number becomes a name when its
 * room gets other inputs. Yields those that will play something else all the same.
 */
export function* followSources(edit: Edit, rack: Rack): Faults {
  for (const reference of referencesIn(edit.next)) {
    yield;
    if (reference?.kind !== "source") continue;
    const { holder, key, scope, path } = reference;
    const given = holder[key] as Source;
    const moves = movesOf(
      given,
      yield* inputsOf(edit.standing, scope, rack),
      yield* inputsOf(edit.next, scope, rack),
    );
    if (moves.every((move) => keeps(move, given))) continue;
    // A number that has just been typed counts the new inputs.
    const isUntouched = yield* edit.isUntouched(scope, path);
    if (typeof given === "number" && !isUntouched) continue;
    const source = (holder[key] = followed(given, moves));
    if (isUntouched) edit.noteAdapted(scope);

    const strayed = moves.find((move) => !keeps(move, source) && numberIn(move.after, source) > 0);
    if (!strayed) continue;
    const { before, after, meant } = strayed;
    const room = new Wording(edit.next, rack).nameOf("zone", after.zone);
    const reason = `${room} will have ${after.names[numberIn(after, source) - 1]} in place of ${before.names[meant - 1]}`;
    yield new Invalid("unsupported", path, reason);
  }
}

function movesOf(source: Source, before: readonly Inputs[], after: readonly Inputs[]): Move[] {
  return after.flatMap((inputs) => {
    const old = before.find(({ zone }) => zone === inputs.zone) ?? before[0];
    const meant = old ? numberIn(old, source) : 0;
    return meant > 0 ? { before: old, after: inputs, meant } : [];
  });
}

/** Whether it stands for the same socket as before, or for a source of the same name. */
function keeps(move: Move, source: Source): boolean {
  const { before, after, meant } = move;
  const number = numberIn(after, source);
  if (number === meant && hasSameSockets(move)) return true;
  return after.names[number - 1]?.toLowerCase() === before.names[meant - 1].toLowerCase();
}

function followed(source: Source, moves: readonly Move[]): Source {
  if (typeof source === "number") {
    const name = storedSource(moves[0].before.names, source);
    return moves.every((move) => keeps(move, name)) ? name : source;
  }
  const stillMeans = moves.some(({ after }) => numberIn(after, source) > 0);
  const renamed = moves.find(hasSameSockets);
  return stillMeans || !renamed ? source : storedSource(renamed.after.names, renamed.meant);
}

function hasSameSockets({ before, after }: Move): boolean {
  return before.device === after.device && before.controls.source?.choices === after.controls.source?.choices;
}

function numberIn({ names, controls }: Inputs, source: Source): number {
  return sourceNumberOf(names, controls, source);
}
