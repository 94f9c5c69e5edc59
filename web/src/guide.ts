// The next input of the tutorial, of an example or of what was stopped, one click away.

import { code, part, prose } from "./dom";
import { inputOf, runs, type Task, type Work } from "./work";

export class Guide {
  constructor(
    private readonly work: Work,
    handlers: { ask(tasks: Task[]): void; left(): void },
  ) {
    part("next").onclick = (): void => handlers.ask(this.take(1));
    part("rest").onclick = (): void => handlers.ask(this.take(Infinity));
    part("leave").onclick = (): void => {
      this.follow([]);
      handlers.left();
    };
    this.#show();
  }

  get inputs(): string[] {
    return this.work.offers.flatMap((it) => inputOf(it) ?? []);
  }

  follow(offers: Task[]): void {
    this.work.offers = offers;
    this.#show();
  }

  /** So many inputs, with the remarks and the files that come before them, and with those that end it all. */
  take(count: number): Task[] {
    const { offers } = this.work;
    const end = count < this.inputs.length ? offers.findIndex((it) => runs(it) && --count === 0) + 1 : offers.length;
    this.follow(offers.slice(end));
    return offers.slice(0, end);
  }

  #show(): void {
    const [{ offers }, [next, second]] = [this.work, this.inputs];
    const remarks = offers.slice(0, offers.findIndex(runs)).flatMap((it) => (it.kind === "remark" ? [it.text] : []));
    part("guide").hidden = next === undefined;
    part("rest").hidden = second === undefined;
    part("remark").replaceChildren(...prose(remarks.join(" ")));
    part("offer").replaceChildren(...code(next ?? ""));
  }
}
