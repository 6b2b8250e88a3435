/**
 * The version of the stored format that this Quadcube writes. It reads all earlier ones too.
 * Any change to written bytes needs a new version.
 */
export const FORMAT = 2;
