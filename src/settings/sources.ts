import type { Controls } from "../drivers/controls.js";
import type { DeviceSettings } from "./settings.js";

/** Between the numbers of a room's sources and their names. */

/** The owner's name for each source, or else the one that the unit has `told`, or else the model's. */
export function sourceNamesOf(
  device: DeviceSettings,
  controls: Controls,
  told: (source: number) => unknown,
): string[] {
  return (controls.source?.choices ?? []).map((preset, index) => {
    const named = device.sources?.find(({ source }) => source === index + 1)?.name;
    return named?.trim() ? named : (told(index + 1) as string | undefined) || preset;
  });
}

/** 0 if there is none. A source also answers to its model's name for it, and to its number. */
export function sourceNumberOf(
  names: readonly string[],
  controls: Controls,
  source: string | number,
): number {
  if (typeof source === "number") return source <= names.length ? source : 0;
  const wanted = source.trim().toLowerCase();
  const isWanted = (known: string): boolean => known.trim().toLowerCase() === wanted;
  return (
    names.findIndex(isWanted) + 1 ||
    (controls.source?.choices ?? []).findIndex(isWanted) + 1 ||
    names.findIndex((_known, index) => `${index + 1}` === wanted) + 1
  );
}

/** How a scene keeps a source: by its name, which holds on any amplifier. A placeholder such as "Source 5" is no name. */
export function storedSource(names: readonly string[], source: number): string | number {
  const name = names[source - 1];
  return !name || /^(source|input|s)? ?\d+$/i.test(name) || sourceNumberOf(names, {}, name) !== source
    ? source
    : name;
}
