import { cleanup, render, screen } from "@testing-library/react";
import userEvent from "@testing-library/user-event";
import { afterEach, expect, test, vi } from "vitest";
import { z } from "zod";
import { Form, Submit } from "@/components/ui/form";
import { MomentField, NumberField } from "@/components/ui/value-fields";
import { day, integer, moment } from "@/lib/schemas/values";

afterEach(cleanup);

/** What the form sends, or else the message that it shows. */
async function outcome(schema: z.ZodType, field: React.ReactNode, typed = "") {
  const sent = vi.fn(async (values: { value?: unknown }) => values);
  render(
    <Form schema={z.object({ value: schema })} onSubmit={sent}>
      {field}
      <Submit>Save</Submit>
    </Form>,
  );
  if (typed) await userEvent.type(screen.getByLabelText("Value"), typed);
  await userEvent.click(screen.getByRole("button"));
  return vi.waitFor(() =>
    sent.mock.lastCall ? sent.mock.lastCall[0].value : screen.getByRole("alert").textContent,
  );
}

test.for([
  ["-12", -12],
  ["1,200", 1200],
  ["", null],
  ["1,5", "Enter a whole number."],
  ["0x10", "Enter a whole number."],
  ["3000000000", "Enter a number from -2,147,483,648 to 2,147,483,647."],
] as const)("typing %j for an optional whole number gives %j", async ([typed, expected]) => {
  expect(await outcome(integer.nullish(), <NumberField name="value" label="Value" />, typed)).toBe(expected);
});

test.for([
  ["2030-01-31T09:30:45.678Z", "2030-01-31T09:30:45.678Z"],
  [null, "Enter a date and a time."],
])("saving the moment %s untouched gives %s", async ([stored, expected]) => {
  expect(await outcome(moment, <MomentField name="value" label="Value" defaultValue={stored} />)).toBe(
    expected,
  );
});

test("dates that Postgres cannot hold, or that would lose their time, are refused", () => {
  for (const text of ["0000-01-01", "9999-12-31T23:59:00-08:00", "+010000-01-01T00:00:00.000Z"])
    expect(moment.safeParse(text).error?.issues).toMatchObject([
      { message: "Enter a year from 1000 to 9999." },
    ]);
  expect(day.safeParse("2030-01-31T09:30:00Z").success).toBe(false);
  expect(day.parse(day.parse("1955-02-28"))).toBe("1955-02-28T00:00:00.000Z");
});
