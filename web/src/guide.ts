// The next input of the tutorial or of an example, one click away.

import { part, prose } from "./dom";
import type { Offer } from "./protocol";

export class Guide {
  constructor(
    private readonly offers: Offer[],
    run: (text: string) => void,
  ) {
    const take = (count: number): void => {
      const inputs = offers.splice(0, count).map((it) => it.input);
      this.#show();
      inputs.forEach((input) => run(input));
    };
    part("next").onclick = (): void => take(1);
    part("rest").onclick = (): void => take(offers.length);
    part("leave").onclick = (): void => this.follow([]);
    this.#show();
  }

  follow(offers: Offer[]): void {
    this.offers.splice(0, this.offers.length, ...offers);
    this.#show();
  }

  /** The user may type what is offered instead of clicking it. */
  typed(text: string): void {
    if (text.trim() === this.offers[0]?.input) this.follow(this.offers.slice(1));
  }

  #show(): void {
    const [next] = this.offers;
    part("guide").hidden = !next;
    part("rest").hidden = this.offers.length < 2;
    part("remark").replaceChildren(...prose(next?.remark ?? ""));
    part("offer").textContent = next?.input ?? "";
  }
}
