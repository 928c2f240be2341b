// A list of users on Ant Design, with a form to add one.
import { Button, DatePicker, Form, Input, InputNumber, Modal, Select, Switch, Table, message } from 'antd';
import { useState } from 'react';
import { createRoot } from 'react-dom/client';

const options = (labels) => labels.map((label) => ({ label, value: label.toLowerCase() }));
const USERS = [
  { key: 1, name: 'Grace', role: 'admin', age: 45 },
  { key: 2, name: 'Alan', role: 'viewer', age: 41 },
];

function Users() {
  const [users, setUsers] = useState(USERS);
  const [leaving, setLeaving] = useState();
  const [messages, messageHolder] = message.useMessage();

  async function add(user) {
    const headers = { 'content-type': 'application/json' };
    const { ok } = await fetch('/api/users', { method: 'POST', headers, body: JSON.stringify(user) });
    if (!ok) return messages.error('Something went wrong');
    setUsers([...users, { key: user.name, ...user }]);
    messages.success('User added');
  }

  async function remove() {
    await fetch(`/api/users/${leaving.key}`, { method: 'DELETE' });
    setUsers(users.filter((user) => user !== leaving));
    setLeaving(undefined);
  }

  const columns = [
    { title: 'User', dataIndex: 'name' },
    { title: 'Access', dataIndex: 'role' },
    { title: 'Years', dataIndex: 'age', sorter: (a, b) => a.age - b.age },
    {
      title: 'Actions',
      render: (_, user) => (
        <Button type="link" onClick={() => setLeaving(user)}>
          Remove
        </Button>
      ),
    },
  ];

  return (
    <>
      {messageHolder}
      <Form name="user" labelCol={{ span: 4 }} style={{ maxWidth: 600 }} onFinish={add}>
        <Form.Item label="Name" name="name" rules={[{ required: true, message: 'Please give a name' }]}>
          <Input />
        </Form.Item>
        <Form.Item label="Age" name="age">
          <InputNumber />
        </Form.Item>
        <Form.Item label="Role" name="role">
          <Select options={options(['Admin', 'Editor', 'Viewer'])} />
        </Form.Item>
        <Form.Item label="Teams" name="teams">
          <Select mode="multiple" options={options(['Design', 'Sales', 'Support'])} />
        </Form.Item>
        <Form.Item label="Floor" name="floor">
          <Select options={options(Array.from({ length: 40 }, (_, n) => `Floor ${n + 1}`))} />
        </Form.Item>
        <Form.Item label="Start" name="start">
          <DatePicker />
        </Form.Item>
        <Form.Item label="Active" name="active" valuePropName="checked">
          <Switch />
        </Form.Item>
        <Button type="primary" htmlType="submit">
          Add
        </Button>
      </Form>
      <Table aria-label="Users" columns={columns} dataSource={users} />
      <Modal
        title="Remove this user?"
        open={Boolean(leaving)}
        okText="Remove"
        onOk={remove}
        onCancel={() => setLeaving(undefined)}
      >
        <p>Their files are kept.</p>
      </Modal>
    </>
  );
}

createRoot(document.getElementById('root')).render(<Users />);
