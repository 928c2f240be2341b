import { Suspense } from 'react';
import { fromCms } from '../../cms';

export default async function Article({ params }) {
  const { slug } = await params;
  const article = await fromCms(`/articles/${slug}`);
  return (
    <article>
      <p>{article?.text ?? 'There is no such article'}</p>
      <Suspense fallback={<p>Loading the comments</p>}>
        <Comments slug={slug} />
      </Suspense>
    </article>
  );
}

async function Comments({ slug }) {
  const comments = (await fromCms(`/articles/${slug}/comments`)) ?? [];
  return comments.map((comment) => <blockquote key={comment}>{comment}</blockquote>);
}
