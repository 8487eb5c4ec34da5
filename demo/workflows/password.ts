// The ready-made steps for a first password, a forgotten one and a change. They bring their own texts and mails.
import { passwordSteps, type Step } from 'comptex';

export const steps: Record<string, Step> = passwordSteps();

export const french: Record<string, string> = {};
