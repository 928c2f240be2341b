// An address form on Bootstrap, with jQuery and Select2.
import { Toast } from 'bootstrap';
import 'bootstrap/dist/css/bootstrap.css';
import $ from 'jquery';
import addSelect2 from 'select2';
import 'select2/dist/css/select2.css';

addSelect2(window, $);
$('#state').select2();

function tell(text) {
  $('#toast .toast-body').text(text);
  Toast.getOrCreateInstance('#toast').show();
}

$('#address').on('submit', function (event) {
  event.preventDefault();
  $.post('/api/address', $(this).serialize())
    .done(() => tell('Address saved'))
    .fail(({ status }) => (status === 402 ? $('#banner').prop('hidden', false) : tell('Something went wrong')));
});

$('#delete').on('click', () => $.ajax('/api/address', { method: 'DELETE' }).done(() => tell('Address deleted')));
