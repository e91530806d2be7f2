/** Who publishes an archive, and on what terms. */
export interface Publisher {
  readonly institution: string;
  readonly contact?: string;
  readonly licence?: string;
  readonly citation?: string;
  /** The archive's name and DOI. Those of a release never enter a record. */
  readonly archive?: string;
  readonly doi?: string;
  /** ISO 8601. Formats that demand a date of making get this one. */
  readonly date?: string;
}
