// A look at a program stops all its threads, so looks are spaced to take a twentieth of the time.
const restRatio = 20;
const minRestMs = 300;
const maxRestMs = 2000;

/** Repeats a look, one at a time, for as long as it returns true. */
export class Poller {
  private timer: NodeJS.Timeout | undefined;
  private looking = false;
  private wokenMeanwhile = false;
  private disposed = false;

  constructor(private readonly look: () => Promise<boolean>) {}

  /** Looks now, or as soon as the look in progress has ended. */
  wake(): void {
    clearTimeout(this.timer);
    if (this.looking) this.wokenMeanwhile = true;
    else if (!this.disposed) void this.run();
  }

  dispose(): void {
    this.disposed = true;
    clearTimeout(this.timer);
  }

  private async run(): Promise<void> {
    this.looking = true;
    const began = performance.now();
    // A look fails while a program starts, restarts or ends. The next one finds out which it was.
    const again = await this.look().catch(() => true);
    this.looking = false;
    if (this.wokenMeanwhile) {
      this.wokenMeanwhile = false;
      this.wake();
    } else if (again && !this.disposed) {
      const rest = Math.min(Math.max(restRatio * (performance.now() - began), minRestMs), maxRestMs);
      this.timer = setTimeout(() => this.wake(), rest);
    }
  }
}
