-- A sign-up is one of several things that an address confirms. Renamed, so that links already sent still work.
CREATE TYPE "Purpose" AS ENUM ('signUp', 'signIn', 'resetPassword', 'changeEmail');
ALTER TABLE "SignUpRequest" RENAME TO "MailRequest";
ALTER TABLE "MailRequest" RENAME CONSTRAINT "SignUpRequest_pkey" TO "MailRequest_pkey";
ALTER INDEX "SignUpRequest_email_idx" RENAME TO "MailRequest_email_idx";
ALTER TABLE "MailRequest" ADD COLUMN "purpose" "Purpose" NOT NULL DEFAULT 'signUp';
ALTER TABLE "MailRequest" ALTER COLUMN "purpose" DROP DEFAULT;

ALTER TABLE "EmailToken" RENAME COLUMN "signUpId" TO "requestId";
ALTER TABLE "EmailToken" RENAME CONSTRAINT "EmailToken_signUpId_fkey" TO "EmailToken_requestId_fkey";
ALTER INDEX "EmailToken_signUpId_idx" RENAME TO "EmailToken_requestId_idx";
