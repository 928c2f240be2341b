import Link from 'next/link';
import { fromCms } from './cms';
import { Subscribe } from './subscribe';

export default async function FrontPage() {
  const articles = await fromCms('/articles');
  if (!articles) return <p role="alert">The articles cannot be loaded</p>;
  return (
    <main>
      <ul>
        {articles.map(({ slug, title }) => (
          <li key={slug}>
            <Link href={`/articles/${slug}`} prefetch={false}>
              {title}
            </Link>
          </li>
        ))}
      </ul>
      <Subscribe />
    </main>
  );
}
