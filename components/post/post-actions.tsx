"use client";

import { useMutation } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { toast } from "sonner";
import { Can, useAccess } from "../access";
import { leavesPage } from "../api/query-client";
import { withToast } from "../api/toasts";
import { useTRPC } from "../api/trpc";
import { Button, ButtonLink } from "../ui/button";
import { Confirm } from "../ui/dialog";
import type { Post } from "./post-facts";

const transitions = {
  submit: { label: "Submit for review", done: "Submitted for review." },
  publish: { label: "Publish", done: "Published." },
  unpublish: { label: "Unpublish", done: "Back to draft." },
};

function Transition({
  name,
  post,
  primary,
}: {
  name: keyof typeof transitions;
  post: Post;
  primary?: boolean;
}): ReactNode {
  const { org, canPerform } = useAccess();
  const { label, done } = transitions[name];
  const mutation = useMutation(useTRPC().post[name].mutationOptions(withToast(done)));
  const target = { orgId: org.id, id: post.id };
  if (!canPerform(`${name}:post`, post)) return null;
  // It takes a post from its readers, and stands where Publish stood a moment ago.
  if (name === "unpublish") {
    return (
      <Confirm
        trigger={<Button>{label}</Button>}
        title="Unpublish this post?"
        description="It goes back to draft, and its readers lose it."
        action="Back to draft"
        onConfirm={() => mutation.mutateAsync(target)}
      />
    );
  }
  return (
    <Button
      look={primary ? "primary" : "secondary"}
      busy={mutation.isPending}
      onClick={() => mutation.mutate(target)}
    >
      {label}
    </Button>
  );
}

export function PostActions({ post }: { post: Post }): ReactNode {
  const { org, canPerform } = useAccess();
  const router = useRouter();
  const remove = useMutation(useTRPC().post.delete.mutationOptions(leavesPage));

  async function deletePost(): Promise<void> {
    await remove.mutateAsync({ orgId: org.id, id: post.id });
    toast.success("Post deleted.");
    router.replace(`/o/${org.slug}/posts`);
  }

  return (
    <>
      <Can scope="delete:post" on={post}>
        <Confirm
          trigger={<Button look="quiet">Delete</Button>}
          title="Delete this post?"
          description={`“${post.title}” will be deleted for good.`}
          action="Delete post"
          onConfirm={deletePost}
        />
      </Can>
      <Can scope="update:post" on={post}>
        <ButtonLink href={`/o/${org.slug}/posts/${post.id}/edit`}>Edit</ButtonLink>
      </Can>
      <Transition name="submit" post={post} primary={!canPerform("publish:post", post)} />
      <Transition name="publish" post={post} primary />
      <Transition name="unpublish" post={post} />
    </>
  );
}
