// A short list of links in the browser's storage, with the latest first.

export interface Stored {
  id: string;
  link: string;
}

export function newId(): string {
  return Math.random().toString(36).slice(2);
}

function isStored(item: unknown): item is Stored {
  const { id, link } = (item ?? {}) as Partial<Stored>;
  return typeof id === "string" && typeof link === "string";
}

export class Store {
  readonly #storage: () => Storage;
  readonly #key: string;
  readonly #most: number;
  /** What the storage would hold, since the browser has forbidden it or has no room. */
  #unsaved: Stored[] | undefined;

  constructor(storage: () => Storage, key: string, most: number) {
    this.#storage = storage;
    this.#key = key;
    this.#most = most;
  }

  /** It is read anew each time, since another tab may have added to it. */
  all(): Stored[] {
    try {
      return this.#unsaved ?? [...JSON.parse(this.#storage().getItem(this.#key) ?? "[]")].filter(isStored);
    } catch {
      return [];
    }
  }

  put(item: Stored): void {
    const items = [item, ...this.all().filter(({ id }) => id !== item.id)].slice(0, this.#most);
    this.#unsaved = items;
    try {
      try {
        this.#storage().setItem(this.#key, JSON.stringify(items));
        this.#unsaved = undefined;
      } catch {
        // An older version must not outlive one that is too long to store.
        this.#storage().setItem(this.#key, JSON.stringify(items.slice(1)));
      }
    } catch {
      // Then it lasts only as long as the page.
    }
  }
}
