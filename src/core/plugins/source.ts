/** Fetches earthquakes and their records from a data centre. */
export type Source = object;
