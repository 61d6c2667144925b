/** A reason not to start that the operator can mend. Commands print its message and no stack. */
export class StartError extends Error {}
