import type { JSX } from "preact";
import { shown } from "../box/changes.js";
import { groupPlayer } from "../box/groups.js";
import { state, visibleZones, zonesOf } from "../box/state.js";
import type { Player } from "../box/views.js";
import { Icon } from "../parts/icon.js";
import { Login } from "../parts/login.js";
import { Notices } from "../parts/notices.js";
import { currentRoute } from "../parts/route.js";
import { countOf } from "../parts/words.js";
import { Card } from "./card.js";
import { Details } from "./details.js";
import { runUndoably, SceneSheet, SceneStrip } from "./scenes.js";

export function Home(): JSX.Element {
  const { link, layout, system, pass } = state;
  const rooms = visibleZones();
  const groups = state.groups.map(groupPlayer);
  const place = currentRoute().join("/");
  const opened = [...zonesOf(), ...groups].find(({ path }) => path === place);
  const onCount = rooms.filter(({ power }) => power).length;
  const hasRooms = link !== "locked" && (rooms.length > 0 || !!pass);
  return (
    <main class="home">
      <header class="top">
        <div>
          <h1>{pass ?? system?.name ?? "ampbridge"}</h1>
          {hasRooms && <small>{onCount > 0 ? `${countOf(onCount, "room")} on` : "No room is on"}</small>}
        </div>
        {hasRooms && !pass && (
          <button disabled={link !== "live"} onClick={() => runUndoably("all-off", "All off")}>
            <Icon name="power" />
            All off
          </button>
        )}
        <a class="button round" href="#/settings" aria-label="Settings" title="Settings">
          <Icon name="settings" />
        </a>
      </header>
      <Notices />
      {link === "locked" && <Login />}
      {link === "live" && layout?.zones.length === 0 && !pass && (
        <div class="lone">
          <Icon name="logo" />
          <h2>No rooms yet</h2>
          <p class="lead">An amplifier's rooms will appear here.</p>
          <a class="button primary" href="#/settings/amplifiers">
            Add an amplifier
          </a>
        </div>
      )}
      {hasRooms && (
        <>
          <fieldset disabled={link !== "live"}>
            <SceneStrip />
            <Cards title="Rooms" players={rooms} />
            {groups.length > 0 && <Cards title="Groups" players={groups} />}
          </fieldset>
          {opened && <Details key={opened.path} player={shown(opened)} />}
          {place === "scenes" && <SceneSheet />}
        </>
      )}
    </main>
  );
}

function Cards({ title, players }: { title: string; players: readonly Player[] }): JSX.Element {
  return (
    <section>
      <h2>{title}</h2>
      <div class="cards">
        {players.map((player) => (
          <Card key={player.id} player={shown(player)} />
        ))}
      </div>
    </section>
  );
}
