import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { state, zonesOf } from "../../box/state.js";
import type { ServiceStatus } from "../../box/views.js";
import { Icon } from "../../parts/icon.js";
import { Chips, Section, toggled } from "../../parts/inputs.js";
import { countOf, wordsOf } from "../../parts/words.js";
import type { Editing } from "./fields.js";

export function Panel({ title, children }: { title?: string; children: ComponentChildren }): JSX.Element {
  return (
    <Section title={title}>
      <div class="panel">{children}</div>
    </Section>
  );
}

interface FoldProps {
  title: string;
  startsOpen?: boolean;
  children: ComponentChildren;
}

export function Fold({ title, startsOpen, children }: FoldProps): JSX.Element {
  const [open] = useState(startsOpen);
  return (
    // A browser cannot point to a faulty field that is folded away.
    <details class="panel" open={open} onInvalidCapture={({ currentTarget }) => (currentTarget.open = true)}>
      <summary class="row">
        <span>{title}</span>
        <Icon name="more" />
      </summary>
      {children}
    </details>
  );
}

/** What is still under way is neither good nor bad. */
export function Status({ good, children }: { good?: boolean; children: ComponentChildren }): JSX.Element {
  return <b class={`status ${good ? "good" : good === false ? "failed" : ""}`}>{children}</b>;
}

export function showService({ state: link, clients, problem }: ServiceStatus): string {
  return problem ?? (link ? wordsOf(link) : countOf(clients ?? 0, "client"));
}

export function ServiceRow({ of }: { of: "mqtt" | "axiumServer" | "itach" }): JSX.Element | undefined {
  const service = state.system?.[of];
  return (
    service && (
      <div class="row">
        <span>Status</span>
        <Status good={!service.problem && (service.state === "connecting" ? undefined : true)}>
          {showService(service)}
        </Status>
      </div>
    )
  );
}

/** Shows any values of the API, nested as they come. Undefined ones are left out. */
export function Facts({ of }: { of: object }): JSX.Element {
  return (
    <dl>
      {Object.entries(of).map(
        ([name, value]) =>
          value !== undefined && (
            <div key={name}>
              <dt>{/^[a-z]/.test(name) ? wordsOf(name) : name}</dt>
              <dd>{hasParts(value) ? <Facts of={value} /> : showFact(value)}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

function hasParts(value: unknown): value is object {
  return Array.isArray(value) ? value.some(hasParts) : typeof value === "object" && value !== null;
}

function showFact(value: unknown): string {
  if (typeof value === "boolean") return value ? "Yes" : "No";
  return [value ?? "–"].flat().join(", ");
}

interface RoomPickerProps extends Editing<readonly string[]> {
  /** The order of choosing matters. */
  numbered?: boolean;
}

export function RoomPicker({ value, numbered, onChange }: RoomPickerProps): JSX.Element {
  const choices = zonesOf().map(({ id, name }) => ({
    id,
    name: numbered && value.includes(id) ? `${value.indexOf(id) + 1}. ${name}` : name,
  }));
  return (
    <Section title="Rooms">
      <Chips label="Rooms" choices={choices} chosen={value} onPick={(id) => onChange(toggled(value, id))} />
    </Section>
  );
}
