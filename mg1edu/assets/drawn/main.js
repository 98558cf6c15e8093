// Starts the animated queue in a card, on a page, a slide or in a notebook. mg1edu/drawn/scene.py writes the card.
import { Player } from "./player.js";
import { Batches } from "./scenes/batches.js";
import { FiniteRoom } from "./scenes/finite-room.js";
import { Generations } from "./scenes/generations.js";
import { MovingState } from "./scenes/moving-state.js";
import { OneQueue } from "./scenes/one-queue.js";
import { Race } from "./scenes/race.js";
import { Sawtooth } from "./scenes/sawtooth.js";
import { Scheduler } from "./scenes/scheduler.js";
import { SharedLine } from "./scenes/shared-line.js";
import { SleepingServer } from "./scenes/sleeping-server.js";
import { Snapshots } from "./scenes/snapshots.js";
import { TaggedCustomer } from "./scenes/tagged-customer.js";
import { TwoClerks } from "./scenes/two-clerks.js";
import { Calculator } from "./your-queue/calculator.js";

const SCENES = {
  Batches,
  FiniteRoom,
  Generations,
  MovingState,
  OneQueue,
  Race,
  Sawtooth,
  Scheduler,
  SharedLine,
  SleepingServer,
  Snapshots,
  TaggedCustomer,
  TwoClerks,
};

/** Sets `card.player`, and returns a function that stops it for good. */
export function mount(card, ownsAddress = false) {
  const { kind, settings, description } = JSON.parse(card.querySelector("script").textContent);
  const holder = card.querySelector(".mg-scene");
  if (kind === "Calculator") card.player = new Calculator(holder, settings, description, ownsAddress);
  else card.player = new Player(holder, SCENES[kind], settings, description);
  return () => card.player.close();
}

export function mountAll() {
  for (const card of document.querySelectorAll(".mg-drawn")) mount(card, !card.closest(".reveal"));
}

/** For the PDF: each card becomes a still, with its settings in words and nothing to press. */
export function putOnPaper() {
  for (const card of document.querySelectorAll(".mg-drawn")) {
    card.player.still();
    card.querySelectorAll(".mg-buttons, .mg-speed, .mg-sliders input, .mg-notice").forEach((part) => part.remove());
  }
}
