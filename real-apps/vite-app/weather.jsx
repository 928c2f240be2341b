import { useEffect, useState } from 'react';

export default function Weather() {
  const [text, setText] = useState('Loading');
  useEffect(() => {
    fetch('https://weather.test/today').then(async (answer) =>
      setText(answer.ok ? await answer.text() : 'No forecast'),
    );
  }, []);
  return <p>{text}</p>;
}
