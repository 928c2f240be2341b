// A shop's header on Apollo Client, which sends its queries in one batch. The upload is a GraphQL multipart request.
import { ApolloClient, InMemoryCache, gql } from '@apollo/client';
import { BatchHttpLink } from '@apollo/client/link/batch-http';
import { ApolloProvider, useQuery } from '@apollo/client/react';
import { useState } from 'react';
import { createRoot } from 'react-dom/client';

const client = new ApolloClient({ link: new BatchHttpLink({ uri: '/graphql' }), cache: new InMemoryCache() });
const ME = gql`
  query Me {
    me
  }
`;
const CART = gql`
  query Cart {
    cart
  }
`;

async function upload(file) {
  const query = 'mutation SetAvatar($file: Upload!) { setAvatar(file: $file) }';
  const body = new FormData();
  body.append('operations', JSON.stringify({ operationName: 'SetAvatar', query, variables: { file: null } }));
  body.append('map', JSON.stringify({ 0: ['variables.file'] }));
  body.append('0', file);
  return (await (await fetch('/graphql', { method: 'POST', body })).json()).data.setAvatar;
}

function Header() {
  const [me, cart] = [useQuery(ME), useQuery(CART)];
  const [avatar, setAvatar] = useState('none');
  if (me.error || cart.error) return <p>Could not load the shop</p>;
  if (me.loading || cart.loading) return <p>Loading</p>;
  return (
    <>
      <p>
        {me.data.me} has {cart.data.cart} items. Picture: {avatar}
      </p>
      <label>
        Avatar <input type="file" onChange={(event) => upload(event.target.files[0]).then(setAvatar)} />
      </label>
    </>
  );
}

createRoot(document.getElementById('root')).render(
  <ApolloProvider client={client}>
    <Header />
  </ApolloProvider>,
);
