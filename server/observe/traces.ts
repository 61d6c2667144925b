import { SpanStatusCode, type Attributes } from "@opentelemetry/api";
import { OTLPTraceExporter } from "@opentelemetry/exporter-trace-otlp-http";
import {
  defaultResource,
  detectResources,
  envDetector,
  resourceFromAttributes,
} from "@opentelemetry/resources";
import {
  BatchSpanProcessor,
  NodeTracerProvider,
  type ReadableSpan,
  type SpanExporter,
} from "@opentelemetry/sdk-trace-node";
import { appName } from "@/lib/app";
import { log } from "../log";
import { scrub, scrubJson } from "./scrub";
import { tracing } from "./tracing";

const scrubAll = (attributes: Attributes = {}): Attributes =>
  JSON.parse(scrubJson(JSON.stringify(attributes))) as Attributes;

/** Next's own spans hold whole URLs, and the messages of errors. */
function scrubbed(span: ReadableSpan): ReadableSpan {
  const { name, attributes, status, events } = span;
  return Object.create(span, {
    name: { value: scrub(name) },
    attributes: { value: scrubAll(attributes) },
    status: { value: { ...status, message: status.message && scrub(status.message) } },
    events: { value: events.map((event) => ({ ...event, attributes: scrubAll(event.attributes) })) },
  }) as ReadableSpan;
}

function scrubbing(exporter: SpanExporter): SpanExporter {
  return {
    export: (spans, done) =>
      exporter.export(spans.map(scrubbed), (result) => {
        if (result.error) log().warn({ err: result.error }, "could not send traces");
        done(result);
      }),
    shutdown: () => exporter.shutdown(),
  };
}

/** On a signal Next finishes its requests and then calls `process.exit`. It has no hook between the two. */
function beforeStopping(flush: () => Promise<void>): void {
  const exit = process.exit.bind(process);
  function holdExit(): void {
    process.exit = ((code) => {
      setTimeout(() => exit(code), 3000);
      void flush()
        .catch(() => undefined)
        .then(() => exit(code));
    }) as typeof process.exit;
  }
  for (const signal of ["SIGINT", "SIGTERM"] as const) process.prependOnceListener(signal, holdExit);
}

/** The exporter and the sampler read OpenTelemetry's standard settings by themselves. */
export function startTraces(): void {
  const provider = new NodeTracerProvider({
    resource: defaultResource()
      .merge(resourceFromAttributes({ "service.name": appName }))
      .merge(detectResources({ detectors: [envDetector] })),
    spanProcessors: [new BatchSpanProcessor(scrubbing(new OTLPTraceExporter()))],
  });
  provider.register();
  beforeStopping(() => provider.shutdown());

  const tracer = provider.getTracer("procedures");
  tracing().inSpan = (procedure, work) =>
    tracer.startActiveSpan(procedure, (span) =>
      work({
        traceId: span.spanContext().traceId,
        end(line, failed) {
          span.setAttributes({ ...line });
          if (failed) span.setStatus({ code: SpanStatusCode.ERROR });
          span.end();
        },
      }),
    );
}
