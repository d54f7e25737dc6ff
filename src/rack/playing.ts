import { POWER, SOURCE } from "../drivers/controls.js";
import { NOW_PLAYING, type Playing, PLAYBACK_STATES, SOURCES, UNIT, ZONES } from "../drivers/report.js";
import type { Json } from "../json/schema.js";
import { worksNow } from "./keys.js";
import { inputOf } from "./same-source.js";
import type { Zone } from "./zone.js";

/** What a room is playing: by the word of whatever feeds its source, or else of its own amplifier. */
export function playingIn(zone: Zone): Playing | undefined {
  return zone.owner.players?.fedTo(zone) ?? toldOf(zone);
}

export function mayBeHeard(zone: Zone): boolean {
  return zone.online && zone.get(POWER) !== 0;
}

/** What a zone's own unit has told of it, or of the source that it is on. */
export function toldOf(zone: Zone): Playing | undefined {
  if (!mayBeHeard(zone)) return undefined;
  const { values } = zone.device;
  const source = inputOf(zone, zone.get(SOURCE));
  const told = (name: string): Json | undefined =>
    values.get(ZONES, zone.number, name) || values.get(SOURCES, source, name);
  let playing: Record<string, string> | undefined;
  for (let index = 0; index < NOW_PLAYING.length; index++) {
    const text = told(NOW_PLAYING[index]);
    if (text) (playing ??= {})[NOW_PLAYING[index]] = text as string;
  }
  // A receiver's word on its player still stands after it has been switched to another source.
  const transport = told("transport") ?? values.get(UNIT, 0, "transport");
  const state = PLAYBACK_STATES.includes(transport as string) && worksNow(zone, "stop");
  return state ? { ...playing, state: transport as string } : playing;
}
