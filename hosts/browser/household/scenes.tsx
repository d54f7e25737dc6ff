import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { failureAmong } from "../box/changes.js";
import { inTurn, request, sendGivingWay } from "../box/requests.js";
import { state, type Toast, visibleZones } from "../box/state.js";
import type { Named, Results } from "../box/views.js";
import { Icon, IconButton } from "../parts/icon.js";
import { Chips, Form, Section, toggled } from "../parts/inputs.js";
import { goBack } from "../parts/route.js";
import { Sheet } from "../parts/sheet.js";
import { say, sayFailure } from "../parts/toast.js";
import { freshId } from "../parts/words.js";

/** Runs a scene or All Off, and offers to take it back. */
export function runUndoably(path: string, text: string): void {
  // The undo names its run, so that it cannot take back what someone else has done since.
  let number: number | undefined;
  const undo = (): unknown => run("undo", { text: "Undone" }, { run: number });
  void run(path, { text, undo: state.pass ? undefined : undo }).then((told) => (number = told));
}

async function run(path: string, toast: Toast, body?: object): Promise<number | undefined> {
  say(toast);
  try {
    const answer = (await inTurn(() => sendGivingWay<Results>("POST", path, body)))?.body;
    const failure = failureAmong(answer?.results);
    if (failure) say({ ...toast, text: failure, failed: true });
    return answer?.run;
  } catch (error) {
    return void sayFailure(error as Error);
  }
}

export function SceneStrip(): JSX.Element {
  const { scenes } = state;
  return (
    <div class="chips strip" role="group" aria-label="Scenes">
      {scenes.map(({ id, name }) => (
        <button key={id} onClick={() => runUndoably(`scenes/${id}`, name)}>
          {name}
        </button>
      ))}
      {!state.pass && (
        <a class="button quiet" href="#/scenes">
          <Icon name="plus" />
          Save scene
        </a>
      )}
    </div>
  );
}

export function SceneSheet(): JSX.Element {
  const rooms = visibleZones();
  const [zones, setZones] = useState(rooms.filter(({ online }) => online).map(({ id }) => id));

  async function save(fields: FormData): Promise<void> {
    const name = `${fields.get("name")}`.trim();
    if (zones.length === 0) throw new Error("Choose at least one room.");
    const namesake = state.scenes.find((scene) => scene.name.toLowerCase() === name.toLowerCase());
    if (namesake && !confirm(`Replace “${namesake.name}”?`)) return;
    await request("PUT", `scenes/${namesake?.id ?? freshId(name, state.scenes)}`, { name, zones });
    say({ text: `Saved ${name}` });
    goBack();
  }

  function remove({ id, name }: Named): void {
    if (!confirm(`Delete “${name}”?`)) return;
    request("DELETE", `scenes/${id}`).catch((error: Error) => {
      goBack();
      sayFailure(error);
    });
  }

  return (
    <Sheet title="Save a scene" onClose={goBack}>
      <Form submit="Save" onSubmit={save}>
        <p class="lead">A scene brings rooms back to how they are now, with one tap.</p>
        <input
          name="name"
          aria-label="Name"
          placeholder="Name, such as Dinner"
          maxLength={48}
          autocomplete="off"
          required
        />
        <Section title="Rooms in it">
          <Chips label="Rooms" choices={rooms} chosen={zones} onPick={(id) => setZones(toggled(zones, id))} />
        </Section>
      </Form>
      {state.scenes.length > 0 && (
        <Section title="Saved scenes">
          <div class="panel">
            {state.scenes.map((scene) => (
              <div key={scene.id} class="row">
                <span>{scene.name}</span>
                {scene.locked ? (
                  <small>Locked</small>
                ) : (
                  <IconButton icon="close" label={`Delete ${scene.name}`} onClick={() => remove(scene)} />
                )}
              </div>
            ))}
          </div>
        </Section>
      )}
    </Sheet>
  );
}
