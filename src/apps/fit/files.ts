export const FIT_FILES = ['fit.json', 'coefficients.csv', 'residuals.csv', 'fit.html'] as const;
