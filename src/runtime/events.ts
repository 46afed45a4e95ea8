type Listener<Value> = (value: Value) => void;

export class Events<Events> {
  private listeners: { [Name in keyof Events]?: Set<Listener<Events[Name]>> } = {};

  on<Name extends keyof Events>(name: Name, listener: Listener<Events[Name]>): () => void {
    const listeners = this.listeners[name] ?? new Set();
    this.listeners[name] = listeners.add(listener);
    return () => void listeners.delete(listener);
  }

  /** A listener that throws is reported as any uncaught error is, and stops neither the others nor the caller. */
  emit<Name extends keyof Events>(name: Name, value: Events[Name]): void {
    for (const listener of [...(this.listeners[name] ?? [])]) {
      try {
        listener(value);
      } catch (error) {
        reportError(error);
      }
    }
  }

  isHeard(name: keyof Events): boolean {
    return Boolean(this.listeners[name]?.size);
  }

  clear(): void {
    this.listeners = {};
  }
}
