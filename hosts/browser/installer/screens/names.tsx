import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { DeviceSettings, SourceSettings, ZoneSettings } from "../../../../src/settings/settings.js";
import { state, zonesOf } from "../../box/state.js";
import { bench, deviceName, modelOf, schemaAt } from "../bench.js";
import { SettingsForm } from "../forms/editors.js";
import { type Editing, Field, unlessEmpty } from "../forms/fields.js";
import { Fold, Panel } from "../forms/layout.js";

/** Rooms and sources are named, hidden and limited in tables, so that a whole house takes one Save. */

type Naming = Pick<ZoneSettings, "name" | "hidden" | "maxVolume" | "wiredTo">;

export function Rooms(): JSX.Element {
  return (
    <SettingsForm>
      {({ value, onChange }) => {
        const entryOf = (id: string): Naming => value.zones?.find((zone) => zone.id === id) ?? {};
        const set = (id: string, naming: Naming): void =>
          onChange({ ...value, zones: withNaming(value.zones, "id", id, naming) });
        return (
          <>
            {value.devices.map((device) => (
              <Panel key={device.id} title={titleOf(device)}>
                <Heading limits />
                {zonesOf()
                  .filter((zone) => zone.device === device.id)
                  .map(({ id, name, wiredTo = id, controls: { volume } }) => (
                    <NamingRow
                      key={id}
                      number={wiredTo.slice(device.id.length + 1)}
                      usualName={name}
                      limit={volume !== undefined && !volume.stepOnly && !volume.unreadable}
                      value={entryOf(id)}
                      onChange={(naming) => set(id, naming)}
                    />
                  ))}
              </Panel>
            ))}
            <Move entryOf={entryOf} onMove={set} />
          </>
        );
      }}
    </SettingsForm>
  );
}

function Move({
  entryOf,
  onMove,
}: {
  entryOf(id: string): Naming;
  onMove(id: string, naming: Naming): void;
}): JSX.Element {
  const [id = "", setId] = useState<string>();
  const room = state.zones.get(id);
  const outputs = bench.settings.devices.flatMap((device) =>
    Array.from(
      {
        length: Math.max(
          device.zones ?? modelOf(device.model)?.zones ?? 0,
          zonesOf().filter((zone) => zone.device === device.id).length,
        ),
      },
      (_, at) => ({
        id: `${device.id}-${at + 1}`,
        name: `Zone ${at + 1} of ${deviceName(device)}`,
      }),
    ),
  );
  return (
    <Fold title="Move a room to another zone">
      <Field label="Room" choices={zonesOf()} value={room?.id} onChange={setId} />
      {room && (
        <Field
          label="Is wired to"
          hint="It keeps its name, limit, scenes and Home Assistant entities"
          required
          choices={outputs}
          value={entryOf(id).wiredTo ?? id}
          onChange={(output) =>
            onMove(id, { name: room.name, ...entryOf(id), wiredTo: output === id ? undefined : output })
          }
        />
      )}
    </Fold>
  );
}

export function Sources(): JSX.Element {
  return (
    <SettingsForm>
      {({ value, onChange }) =>
        value.devices.map((device) => {
          const names = zonesOf().find((zone) => zone.device === device.id)?.sources ?? [];
          function rename(source: number, naming: Naming): void {
            const sources = withNaming<SourceSettings>(device.sources, "source", source, naming);
            const devices = value.devices.map((one) => (one === device ? { ...device, sources } : one));
            onChange({ ...value, devices });
          }
          return (
            names.length > 0 && (
              <Panel key={device.id} title={titleOf(device)}>
                <Heading />
                {names.map((name, index) => (
                  <NamingRow
                    number={`${index + 1}`}
                    usualName={name}
                    value={device.sources?.find(({ source }) => source === index + 1) ?? {}}
                    onChange={(naming) => rename(index + 1, naming)}
                  />
                ))}
              </Panel>
            )
          );
        })
      }
    </SettingsForm>
  );
}

function titleOf(device: DeviceSettings): string {
  return `${deviceName(device)} · ${modelOf(device.model)?.name}`;
}

/** An entry that no longer says anything is dropped. */
function withNaming<Entry extends Naming>(
  entries: readonly Entry[] = [],
  key: keyof Entry,
  id: string | number,
  given: Naming,
): Entry[] {
  const naming = unlessEmpty({ ...given, [key]: undefined });
  const next = naming ? [{ ...naming, [key]: id } as Entry] : [];
  const old = entries.find((entry) => entry[key] === id);
  return old ? entries.flatMap((entry) => (entry === old ? next : entry)) : [...entries, ...next];
}

function Heading({ limits }: { limits?: boolean }): JSX.Element {
  return (
    <div class="row naming lead" aria-hidden="true">
      <span>Name</span>
      {limits && <span class="limit">Max vol.</span>}
      <span class="shown">Shown</span>
    </div>
  );
}

interface NamingRowProps extends Editing<Naming> {
  number: string;
  usualName: string;
  /** Whether it can have one. Undefined where there is no such column. */
  limit?: boolean;
}

function NamingRow({ number, usualName, limit, value, onChange }: NamingRowProps): JSX.Element {
  return (
    <div class="row naming">
      <small>{number}</small>
      <input
        aria-label={`Name of ${usualName}`}
        placeholder={usualName}
        maxLength={schemaAt("name").maxLength}
        value={value.name ?? ""}
        onInput={({ currentTarget }) => onChange({ ...value, name: currentTarget.value || undefined })}
      />
      {limit !== undefined && (
        <input
          class="limit"
          type="number"
          aria-label={`Max volume of ${usualName}`}
          min={0}
          max={100}
          placeholder={limit ? "100" : "–"}
          disabled={!limit}
          value={value.maxVolume ?? ""}
          onInput={({ currentTarget: { value: text } }) =>
            onChange({ ...value, maxVolume: text ? +text : undefined })
          }
        />
      )}
      <input
        type="checkbox"
        role="switch"
        aria-label={`Show ${usualName}`}
        checked={!value.hidden}
        onChange={() => onChange({ ...value, hidden: !value.hidden || undefined })}
      />
    </div>
  );
}
