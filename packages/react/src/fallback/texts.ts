/** The texts that a boundary needs when nothing is configured. */
export const BASIC_TEXTS = {
  general: 'Something went wrong.',
  offline: 'You are offline.',
  newVersion: 'A new version is available.',
  unavailable: 'This is temporarily unavailable.',
  contactSupport: 'If this continues, contact support.',
  tryAgain: 'Try again',
  reload: 'Reload',
  eventId: 'Error ID:',
};

export const OPTIONAL_TEXTS = {
  reportIssue: 'Report issue',
  feedbackLabel: 'What were you doing?',
  feedbackSend: 'Send',
  feedbackThanks: 'Thank you. That helps us fix it.',
};

export type FallbackTexts = typeof BASIC_TEXTS & typeof OPTIONAL_TEXTS;
