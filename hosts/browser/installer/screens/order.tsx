import type { JSX } from "preact";
import { visibleZones } from "../../box/state.js";
import { SettingsForm } from "../forms/editors.js";
import { Panel } from "../forms/layout.js";

/** Giving a room a place moves the others along. */
export function Order(): JSX.Element {
  return (
    <SettingsForm>
      {({ value, onChange }) => {
        const { zones = [] } = value;
        const entryOf = (id: string): (typeof zones)[0] => zones.find((zone) => zone.id === id) ?? { id };
        const placeOf = (id: string): number => entryOf(id).position ?? Number.MAX_SAFE_INTEGER;
        const rooms = visibleZones().sort((one, other) => placeOf(one.id) - placeOf(other.id));

        function move(from: number, to: number): void {
          const ids = rooms.map(({ id }) => id);
          ids.splice(to, 0, ...ids.splice(from, 1));
          const placed = ids.map((id, at) => ({ ...entryOf(id), position: at + 1 }));
          onChange({ ...value, zones: [...placed, ...zones.filter(({ id }) => !ids.includes(id))] });
        }

        return (
          <Panel>
            {rooms.map(({ id, name }, at) => (
              <label key={id} class="row">
                <span>{name}</span>
                <select
                  aria-label={name}
                  value={at}
                  onChange={({ currentTarget }) => move(at, +currentTarget.value)}
                >
                  {rooms.map((_, place) => (
                    <option value={place}>{place + 1}</option>
                  ))}
                </select>
              </label>
            ))}
          </Panel>
        );
      }}
    </SettingsForm>
  );
}
