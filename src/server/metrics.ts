import type { Api, Exchange } from './http/exchange';
import { failAsJson, requireMethod } from './http/replies';
import type { ServedStore } from './storage/served-store';

const CONTENT_TYPE = 'text/plain; version=0.0.4; charset=utf-8';
/** The upper bounds of the histogram, in seconds. The last two are the usual limits of the queue and of a binding. */
const BUCKETS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 60, Infinity];
/** No label takes a client's own text, so no client can add series without end. */
const METHODS = new Set(['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS']);

/** What follows a metric's name, such as its labels, and the value. */
type Sample = readonly [suffix: string, value: number];

function family(name: string, type: string, help: string, samples: number | Iterable<Sample>): string {
  const all: Sample[] = typeof samples === 'number' ? [['', samples]] : [...samples];
  const lines = all.map(([suffix, value]) => `${name}${suffix} ${value}\n`);
  return `# HELP ${name} ${help}\n# TYPE ${name} ${type}\n${lines.join('')}`;
}

interface NetconfCounts {
  readonly sessions: number;
  readonly subscriptions: number;
}

class Histogram {
  private readonly buckets = BUCKETS.map((bound) => ({ bound, count: 0 }));
  private count = 0;
  private sum = 0;

  add(value: number): void {
    for (const bucket of this.buckets) if (value <= bucket.bound) bucket.count++;
    this.count++;
    this.sum += value;
  }

  samples(label: string): Sample[] {
    const buckets = this.buckets.map(
      ({ bound, count }): Sample => [`_bucket{${label},le="${bound === Infinity ? '+Inf' : bound}"}`, count],
    );
    return [...buckets, [`_sum{${label}}`, this.sum], [`_count{${label}}`, this.count]];
  }
}

function increment(counts: Map<string, number>, labels: string): void {
  counts.set(labels, (counts.get(labels) ?? 0) + 1);
}

function observe(histograms: Map<string, Histogram>, label: string, seconds: number): void {
  const histogram = histograms.get(label) ?? new Histogram();
  histograms.set(label, histogram);
  histogram.add(seconds);
}

const samplesOf = (histograms: Map<string, Histogram>): Sample[] =>
  [...histograms].flatMap(([label, histogram]) => histogram.samples(label));

/** Counts what a server does, and serves that in the text format of Prometheus. */
export class Metrics implements Api {
  readonly fail = failAsJson;
  private readonly requests = new Map<string, number>();
  private readonly durations = new Map<string, Histogram>();
  private readonly rpcs = new Map<string, number>();
  private readonly rpcDurations = new Map<string, Histogram>();
  private netconf: (() => NetconfCounts) | undefined;
  private running = 0;
  private commits = 0;

  /** @param subscribers Gives how many clients are connected, by transport. */
  constructor(
    private readonly path: string,
    private readonly served: ServedStore,
    private readonly subscribers: () => Readonly<Record<string, number>>,
  ) {
    served.onCommit(() => void this.commits++);
  }

  /** Counts a request, whose `work` ends when its reply has begun. So a stream does not count as a slow request. */
  async measure({ method, response }: Exchange, work: () => Promise<void>): Promise<void> {
    const start = performance.now();
    this.running++;
    await work();
    this.running--;
    const label = `method="${METHODS.has(method) ? method : 'other'}"`;
    const labels = `{${label},status="${response.headersSent ? response.statusCode : 'aborted'}"}`;
    increment(this.requests, labels);
    observe(this.durations, label, (performance.now() - start) / 1000);
  }

  /** Adds the series of NETCONF, which a server has only once it listens for that. */
  watchNetconf(counts: () => NetconfCounts): void {
    this.netconf = counts;
  }

  /** @param outcome `ok`, or the tag of the first error. */
  countRpc(operation: string, outcome: string, seconds: number): void {
    // A binding may give its error any text as a tag.
    const label = `operation="${operation}"`;
    increment(this.rpcs, `{${label},outcome="${/^[a-z-]+$/.test(outcome) ? outcome : 'other'}"}`);
    observe(this.rpcDurations, label, seconds);
  }

  owns(path: string): boolean {
    return path === this.path;
  }

  async handle(exchange: Exchange): Promise<void> {
    requireMethod(exchange, ['GET', 'HEAD']);
    const text = this.print(await this.served.isHealthy());
    exchange.send(200, { 'content-type': CONTENT_TYPE, 'cache-control': 'no-store' }, text);
  }

  private netconfFamilies({ sessions, subscriptions }: NetconfCounts): string[] {
    return [
      family('yang_netconf_rpcs_total', 'counter', 'NETCONF requests that were answered.', this.rpcs),
      family(
        'yang_netconf_rpc_duration_seconds',
        'histogram',
        'The time that they took.',
        samplesOf(this.rpcDurations),
      ),
      family('yang_netconf_sessions', 'gauge', 'Open NETCONF sessions.', sessions),
      family('yang_netconf_subscriptions', 'gauge', 'Those that have subscribed to notifications.', subscriptions),
    ];
  }

  private print(isHealthy: boolean): string {
    const { queue, version, modified } = this.served;
    const { rss, heapUsed } = process.memoryUsage();
    const durations = samplesOf(this.durations);
    const subscribers = Object.entries(this.subscribers()).map(
      ([name, count]): Sample => [`{transport="${name}"}`, count],
    );
    return [
      family('yang_requests_total', 'counter', 'Requests that were answered.', this.requests),
      family('yang_request_duration_seconds', 'histogram', 'The time until a reply began.', durations),
      family('yang_requests_in_flight', 'gauge', 'Requests that have no reply yet.', this.running),
      family('yang_write_queue_length', 'gauge', 'Requests that wait for their turn to write.', queue.length),
      family('yang_write_queue_bytes', 'gauge', 'The size of their bodies.', queue.bytes),
      family('yang_commits_total', 'counter', 'Commits that this server made or followed.', this.commits),
      family('yang_store_version', 'gauge', 'The version of the data that this server has.', version),
      family('yang_store_modified_timestamp_seconds', 'gauge', 'The time of that version.', modified.getTime() / 1000),
      family('yang_store_healthy', 'gauge', '1 if /health gives 200, and else 0.', Number(isHealthy)),
      family('yang_subscribers', 'gauge', 'Open event streams and websockets.', subscribers),
      ...(this.netconf ? this.netconfFamilies(this.netconf()) : []),
      family('process_resident_memory_bytes', 'gauge', 'The resident memory of the process.', rss),
      family('nodejs_heap_size_used_bytes', 'gauge', 'The part of the JavaScript heap that is in use.', heapUsed),
      family('process_start_time_seconds', 'gauge', 'When the process started.', performance.timeOrigin / 1000),
    ].join('');
  }
}
