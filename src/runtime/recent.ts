/** A map that forgets what has not been set or got for the longest. */
export class Recent<Value> {
  /** Entries move from the older generation to the newer when used, and the older goes as a whole. */
  private newer = new Map<string, Value>();
  private older = new Map<string, Value>();

  constructor(private readonly capacity: number) {}

  get(key: string): Value | undefined {
    let value = this.newer.get(key);
    if (value === undefined && (value = this.older.get(key)) !== undefined) this.set(key, value);
    return value;
  }

  set(key: string, value: Value): void {
    if (this.newer.size >= this.capacity)
      [this.older, this.newer] = [this.newer, new Map<string, Value>()];
    this.newer.set(key, value);
  }
}
