interface SmtpError {
  /** The command that the server refused. */
  readonly command?: string;
  readonly responseCode?: number;
  readonly response?: string;
}

/** Servers also give these to a sender that has not signed in, may not relay, or has used its day's allowance. */
const ABOUT_THE_SENDER =
  /^53[0458]\b|^\d{3}[ -]5\.(7\.\d+|4\.5)\b|relay(ing)? (access )?(denied|not)|authenticat|not verified/i;

/**
 * Whether a mail could never be sent, because of its recipient or its content. SMTP calls every 5xx reply permanent,
 * but those about our own set-up pass once it is mended, and the mail should still be waiting then.
 */
export function isRefusedForGood(error: unknown): boolean {
  const { command, responseCode = 0, response = '' } = (error ?? {}) as SmtpError;
  return responseCode >= 500 && (command === 'RCPT TO' || command === 'DATA') && !ABOUT_THE_SENDER.test(response);
}
