// All that a file in lib/scopes needs. Those files cannot use the index, which imports the catalogue.
export { defineCatalogue } from "./catalogue";
export { me } from "./me";
export { defineResource } from "./resource";
