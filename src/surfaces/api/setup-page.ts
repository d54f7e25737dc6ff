/**
 * The captive portal's page. It stands apart from the phone page, since a phone shows it in a very plain browser.
 * Improv's link leads here too, with a token after the "#". That box has its Wi-Fi, so only the password is asked for.
 */

export const SETUP_HTML = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Set up ampbridge</title>
<link rel="stylesheet" href="/setup.css">
<script defer src="/setup.js"></script>
<main>
<h1>Set up ampbridge</h1>
<form>
<div id="wifi">
<label for="ssid">Wi-Fi network (2.4 GHz)</label>
<div id="networks"></div>
<input id="ssid" required maxlength="32" autocapitalize="off" autocorrect="off" spellcheck="false">
<label for="key">Wi-Fi password</label>
<input id="key" type="password" maxlength="64" autocomplete="off">
</div>
<label for="admin">Admin password</label>
<input id="admin" type="password" required minlength="8" aria-describedby="hint">
<p id="hint"></p>
<label class="plain"><input id="show" type="checkbox"> Show passwords</label>
<button id="join">Join</button>
</form>
<p id="status" role="status"></p>
</main>
</html>`;

export const SETUP_STYLE = `:root { color-scheme: light dark; font: 17px/1.4 system-ui, sans-serif }
main { max-width: 24rem; margin: auto; padding: 0 .5rem }
label { display: block; margin: 1rem 0 .3rem; font-weight: 600 }
.plain { font-weight: 400 }
input, button { font: inherit }
input:not(#show), button { box-sizing: border-box; min-height: 44px; padding: 0 .7rem; border: 1px solid gray; border-radius: 8px }
input:not(#show), #join { width: 100% }
#networks button { margin: 0 .4rem .4rem 0; max-width: 100%; overflow-wrap: anywhere }
#join { margin-top: 1rem; border: 0; background: #1558c0; color: white }
#join:disabled { opacity: .5 }
#hint { margin: .3rem 0; font-size: .9rem }
#status { white-space: pre-line; font-weight: 600; overflow-wrap: anywhere }`;

export const SETUP_SCRIPT = `"use strict";
const FAILURES = {
  "not found": "The box cannot see that network. Check its name, and that it has a 2.4 GHz band.",
  "refused": "The network refused the box. Check the Wi-Fi password.",
  "no address": "The network gave the box no address. Check that the router has DHCP on.",
  "lost": "The link keeps dropping. Check the Wi-Fi password, or move the box nearer to the router.",
  "not saved": "The box joined, but could not save the details. Try again.",
};
const $ = (id) => document.getElementById(id);
const token = location.hash.slice(1);
let setup = {};
let waiting = false;

async function ask(method, path, body) {
  const headers = { "Content-Type": "application/json" };
  const response = await fetch(path, body ? { method, headers, body: JSON.stringify(body) } : {}).catch(() => {
    throw new Error("The box does not answer. Check that this phone is still on its Wi-Fi.");
  });
  const answer = await response.json().catch(() => ({}));
  if (!response.ok) throw new Error(answer.detail);
  return answer;
}

function networkButton(ssid) {
  const button = Object.assign(document.createElement("button"), { type: "button", textContent: ssid });
  button.onclick = () => {
    $("ssid").value = ssid;
    $("key").focus();
  };
  return button;
}

function show(next) {
  setup = next;
  if (token && setup.passwordSet && !$("join").disabled) return location.replace("/");
  if (!token && !$("networks").firstChild) $("networks").append(...setup.networks.map(networkButton));
  $("hint").textContent = setup.passwordSet
    ? "The one that this box has. If it is lost, hold the box's button for 15 seconds."
    : "Choose one now, of 8 characters or more. It guards the settings and updates.";
  if (!waiting || setup.trial === "trying") return;
  waiting = $("join").disabled = false;
  document.forms[0].hidden = setup.trial === "joined";
  $("status").textContent = setup.trial === "joined"
    ? "The box has joined " + setup.ssid + ". Go back to that network, and open\\nhttp://" + setup.localName + "\\nor http://" + setup.address
    : FAILURES[setup.trial] || "The box restarted. Try again.";
}

// The phone may drop off for a moment when the box joins, so a poll that fails is just repeated.
async function poll() {
  const wasWaiting = waiting;
  await ask("GET", "/api/setup").then((next) => wasWaiting === waiting && show(next), () => {});
  setTimeout(poll, 1000);
}

// Native commands can reprogram an amplifier. Settings that are not in force must not be saved over.
async function guardCommands() {
  const { settingsProblem } = await ask("GET", "/api/system");
  if (!settingsProblem) await ask("PUT", "/api/config", { ...(await ask("GET", "/api/config")), commands: "password" });
}

async function setFirstPassword() {
  $("status").textContent = "Saving the password.";
  await ask("PUT", "/api/setup/password", { token, password: $("admin").value });
  await guardCommands();
  location.replace("/");
}

async function join() {
  $("status").textContent = "Joining. If this page closes, look for http://" + setup.localName + " on your own Wi-Fi.";
  const password = $("admin").value;
  const { passwordSet } = await ask("GET", "/api/setup");
  await (passwordSet ? ask("POST", "/api/login", { password }) : ask("PUT", "/api/password", { password }));
  if (!passwordSet) await guardCommands();
  await ask("PUT", "/api/setup/wifi", { ssid: $("ssid").value, password: $("key").value });
  waiting = true;
}

document.forms[0].onsubmit = (event) => {
  event.preventDefault();
  $("join").disabled = true;
  (token ? setFirstPassword() : join()).catch((error) => {
    $("join").disabled = false;
    $("status").textContent = error.message;
  });
};
$("show").onchange = () => {
  for (const input of document.querySelectorAll("#key, #admin")) input.type = $("show").checked ? "text" : "password";
};
if (token) {
  $("wifi").remove();
  $("join").textContent = "Set the password";
}
poll();`;
